import { isGoodNews, type Severity } from '../../../shared/events/event.ts';
import { clip } from '../alerts/clip.ts';
import type { Format } from './message.ts';

const MARKS: Record<Severity, string> = { info: '🔵', warning: '🟠', error: '🔴' };
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
const escaped = (text: string, limit: number): string =>
  clip(text, limit, { escape: (sign) => ENTITIES[sign] ?? sign });

/** A block of plain text, so that asterisks and backticks in it stay what they are. */
const plain = (text: string, limit: number): object => ({
  type: 'plain_text',
  text: escaped(text, limit),
  emoji: false,
});

/** A link is used rather than a button a button, which shows a warning unless the Slack app handles clicks. */
function linkTo(url: string | null, label: string): object[] {
  const text = url && `<${escaped(url.replaceAll('|', '%7C'), Infinity)}|${label}>`;
  return text && text.length <= 3000 ? [{ type: 'mrkdwn', text, verbatim: true }] : [];
}

export const slack: Format = {
  dead: [401, 403, 404, 410],
  refused: [400, 413],
  compose(message, { url, links }) {
    const { title, body, severity, type } = message;
    const elements = [plain(type, 100), ...linkTo(links.app, 'Open in Earshot'), ...linkTo(links.source, 'Details')];
    const blocks = [
      { type: 'header', text: plain(`${isGoodNews(message) ? '🟢' : MARKS[severity]} ${title}`, 150) },
      ...(body ? [{ type: 'section', text: plain(body, 3000) }] : []),
      { type: 'context', elements },
    ];
    return { url, body: JSON.stringify({ text: escaped(title, 1500), mrkdwn: false, unfurl_links: false, blocks }) };
  },
};
