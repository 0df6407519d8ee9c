export type Span = [start: number, end: number];

const END = /[.?!…]{1,6}["'”’)\]]{0,3}(?= |$)|[。？！।؟]+」?/g;
const ABBREVIATION =
  /(?:\b(?:Mr|Mrs|Ms|Dr|Prof|St|Sr|Jr|vs|Inc|No|Ep|Vol|Mt|Gen|Sen|Rep|Gov|Lt|bzw|ca|e\.g|i\.e)|(?:^|[ .])[A-HJ-Zz]|^\d{1,2})$/;

/** Where the sentences of one line or one speaker's turn lie. */
export function sentenceSpans(text: string): Span[] {
  const spans: Span[] = [];
  let start = 0;
  for (const { 0: mark, index } of text.matchAll(END)) {
    const end = index + mark.length;
    if (mark === '.' && ABBREVIATION.test(text.slice(Math.max(start, index - 6), index))) continue;
    if (mark.length > 1 && /^ \p{Ll}/u.test(text.slice(end, end + 2))) continue;
    spans.push([start, end]);
    start = text[end] === ' ' ? end + 1 : end;
  }
  return start < text.length ? [...spans, [start, text.length]] : spans;
}

export const sentencesOf = (text: string): string[] => sentenceSpans(text).map((span) => text.slice(...span));

/** Shortens a text to at most `length` characters, cutting between words. */
export function shortened(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\s,;:]+\S{0,30}$|[\ud800-\udbff]$/, '')}…`;
}
