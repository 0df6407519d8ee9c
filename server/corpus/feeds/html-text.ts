import { decodeHTML } from 'entities/decode';

const BLOCKS = new Set(
  'p div br hr li ul ol dl dt dd tr table h1 h2 h3 h4 h5 h6 blockquote pre section article header footer'.split(' '),
);

// Every branch ends at the next `<` or at the end of the text, so that the time stays linear on broken markup.
const MARKUP =
  /<!--[^]*?(?:-->|$)|<(script|style|title)\b[^<>]*>[^]*?(?:<\/\1\s*>|$)|<\/?([a-z][a-z\d:-]*)(?:[\s/][^<>]*)?>|<[!?][^<>]*>/gi;

/**
 * Converts HTML to plain text, with a line for each paragraph or list item. Text without markup keeps its own lines.
 */
export function htmlToText(html: string): string {
  const hasBlocks = /<(?:p|br|li|div)[\s/>]/i.test(html);
  const text = (hasBlocks ? html.replace(/\s+/g, ' ') : html).replace(MARKUP, (_, __, tag: string | undefined) => {
    const name = tag?.toLowerCase() ?? '';
    if (BLOCKS.has(name)) return '\n';
    return name === 'td' || name === 'th' ? ' ' : '';
  });
  return decodeHTML(text)
    .split(/[\r\n]/)
    .map((line) => line.replace(/\s+/g, ' ').trim())
    .filter(Boolean)
    .join('\n');
}
