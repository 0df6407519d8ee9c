// Reads show notes into lines of plain text, each with its formatting and its section.
import { Parser } from 'htmlparser2';

export interface NoteLine {
  text: string;
  /** Whether the whole line is a heading or bold. */
  isHeading: boolean;
  isListed: boolean;
  /** The texts of the line's links and bold parts. */
  marked: string[];
  section: 'guests' | 'hosts' | 'sponsors' | 'credits' | 'links' | null;
}

const MAX_NOTES = 40_000;
const MAX_LINE = 3000;
const BLOCK = /^(?:p|div|li|ul|ol|br|hr|tr|h[1-6]|blockquote|section|d[dt])$/;
const STRONG = /^(?:b|strong|h[1-6])$/;
const SECTIONS: [NoteLine['section'], RegExp][] = [
  ['sponsors', /\bsponsor|\bpartners\b|brought to you|\bwerbung\b|\bpatrocin/i],
  [
    'guests',
    /\b(?:guests?|featuring|panel(?:ists)?|g[aä]ste?|invité\S*|invitad[oa]s?|ospit[ei]|convidad[oa]s?)(?!\p{L})/iu,
  ],
  ['hosts', /\b(?:hosts?|moderation)\b/i],
  ['credits', /\b(?:credits|producers?|music|thanks|support|follow|contact|social|connect|subscribe)\b/i],
  ['links', /\b(?:links?|resources|references|reading|sources|mentioned|related|quellen)\b/i],
];

function linesOf(html: string): Omit<NoteLine, 'section'>[] {
  const lines: Omit<NoteLine, 'section'>[] = [];
  const hasBlocks = /<(?:p|br|div|li)[\s/>]/i.test(html);
  const tidy = (text: string): string =>
    text
      .replace(/[\s\p{Cc}\u200b\u2060]+/gu, ' ')
      .trim()
      .slice(0, MAX_LINE);
  let [text, plain, mark, strong, link, list, hidden] = ['', '', '', 0, 0, 0, 0];
  let marked: string[] = [];
  const endMark = (): void => {
    if (tidy(mark)) marked.push(tidy(mark));
    mark = '';
  };
  const endLine = (): void => {
    endMark();
    // Markdown that was never converted leaves its asterisks behind.
    text = text.replaceAll('**', '');
    const bullet = /^(?:[-*•–—]+|\d{1,2}[.)]) /.exec(tidy(text))?.[0] ?? '';
    const line = { text: tidy(text).slice(bullet.length), isHeading: !/[\p{L}\p{N}]/u.test(plain), marked };
    if (/\p{L}/u.test(text)) lines.push({ ...line, isListed: list > 0 || bullet !== '' });
    [text, plain, marked] = ['', '', []];
  };
  const onTag = (name: string, step: number): void => {
    if (BLOCK.test(name)) endLine();
    if (STRONG.test(name) || name === 'a') endMark();
    if (STRONG.test(name)) strong += step;
    else if (name === 'a') link += step;
    else if (name === 'li') list += step;
    else if (name === 'script' || name === 'style') hidden += step;
  };
  new Parser({
    onopentagname: (name) => onTag(name, 1),
    onclosetag: (name) => onTag(name, -1),
    ontext(piece) {
      if (hidden > 0) return;
      piece.split(hasBlocks ? /\n\s*\n/ : '\n').forEach((part, index) => {
        if (index > 0) endLine();
        text += part;
        if (strong === 0) plain += part;
        if (strong + link > 0) mark += part;
      });
    },
  }).end(html);
  endLine();
  return lines;
}

export function readNotes(description: string | null): NoteLine[] {
  let section: NoteLine['section'] = null;
  let wasListed = false;
  return linesOf((description ?? '').slice(0, MAX_NOTES)).map((line) => {
    const [whole = '', label = ''] = /^([^:]{2,40}):(?: |$)/.exec(line.text) ?? [];
    const sectionOf = (text: string): NoteLine['section'] =>
      SECTIONS.find(([, words]) => words.test(text))?.[0] ?? null;
    const isShort = line.text.split(' ').length <= 6;
    // A section that was a list is over when the list is.
    if (wasListed && !line.isListed) section = null;
    wasListed = line.isListed;
    const isLabel = line.isHeading || whole === line.text || (line.text.split(' ').length <= 2 && sectionOf(line.text));
    if (isLabel && !line.isListed) section = isShort || /sponsor/i.test(line.text) ? sectionOf(line.text) : null;
    // "Guest: Ada Lovelace" names a section for its own line only.
    return { ...line, section: (label.split(' ').length <= 3 && sectionOf(label)) || section };
  });
}
