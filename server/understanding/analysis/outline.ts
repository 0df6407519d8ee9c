// The notes' own table of contents: their chapters, or else their numbered items, or else their headings.
import type { NoteLine } from './notes.ts';
import { isAdvert } from './promotion.ts';
import { shortened } from './text/sentences.ts';

export interface OutlineItem {
  text: string;
  line: NoteLine;
}

const FEWEST = 3;
const MAX_ITEMS = 30;
export const CHAPTER = /^[[(]?\d{1,2}:\d\d(?::\d\d)?[\])]?[\s:–—-]*|[\s–—-]*[[(]\d{1,2}:\d\d(?::\d\d)?[\])]$/;
const ITEM_NUMBER = /^(?:\S+ ?)?#\d{1,2}[:.)] ?|^(?:topic|item|story|part) \d{1,2}[:.)] ?/i;
const NO_SUBJECT = /^(?:intro|outro|welcome|wrap|closing|opening|sponsor|ads?\b|extras?$|begrüßung|verabschiedung)/i;

export function outlineOf(lines: NoteLine[]): OutlineItem[] {
  const kinds = [
    lines.filter(({ text }) => CHAPTER.test(text)),
    lines.filter(({ text }) => ITEM_NUMBER.test(text)),
    lines.filter(
      ({ isHeading, isListed, section, text }) => isHeading && !isListed && section === null && !text.endsWith(':'),
    ),
  ];
  return (kinds.find((some) => some.length >= FEWEST) ?? [])
    .map((line) => ({
      line,
      text: shortened(
        line.text
          .replace(CHAPTER, '')
          .replace(ITEM_NUMBER, '')
          .replace(/https?:\S+|\.$/g, '')
          .trim(),
        140,
      ),
    }))
    .filter(({ text }) => text && !NO_SUBJECT.test(text) && !isAdvert(text))
    .slice(0, MAX_ITEMS);
}
