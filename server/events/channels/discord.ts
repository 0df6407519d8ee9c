import { isGoodNews, type Severity } from '../../../shared/events/event.ts';
import { clip } from '../alerts/clip.ts';
import type { Format } from './message.ts';

const COLOURS: Record<Severity | 'good', number> = {
  good: 0x2e9e5b,
  info: 0x5140d9,
  warning: 0xe09b16,
  error: 0xd0352b,
};

/** A zero-width space ends what a backslash does not: a mention, and a heading or list at the start of a line. */
function escaped(text: string, limit: number): string {
  const inert = text.replace(/@(?=everyone|here)/g, '@\u200b').replace(/^(?=[ \t]*(#|-|\d+\. ))/gm, '\u200b');
  return clip(inert, limit, { escape: (sign) => ('\\*_~`|<>[]'.includes(sign) ? `\\${sign}` : sign) });
}

function linkField(name: string, url: string | null): object[] {
  const value = url && `[Open](${url.replaceAll('(', '%28').replaceAll(')', '%29')})`;
  return value && value.length <= 1024 ? [{ name, value }] : [];
}

export const discord: Format = {
  dead: [401, 403, 404, 410],
  refused: [400, 413],
  compose(message, { url, links }) {
    // Without `wait`, Discord answers 204 even for a message that it did not save.
    url.searchParams.set('wait', 'true');
    // At their longest these parts come to about 5,400 of the 6,000 characters that a message may have.
    const embed = {
      title: escaped(message.title, 256),
      description: escaped(message.body, 4096) || undefined,
      url: links.app ?? links.source ?? undefined,
      color: COLOURS[isGoodNews(message) ? 'good' : message.severity],
      fields: linkField('Details', links.source),
      footer: { text: message.type },
      timestamp: message.at,
    };
    return { url, body: JSON.stringify({ username: 'Earshot', allowed_mentions: { parse: [] }, embeds: [embed] }) };
  },
};
