// Turns text into search terms, the same way on the phone and the relay.
import { foldText } from '../../platform/text/fold.ts';

/** Raise this when terms, folding or the fields of a hit change, so that stored indexes are rebuilt. */
export const TERMS_VERSION = 3;

const STOP_WORDS = new Set(
  `a an and are as at be been but by do does for from had has have he i if in is it its me my of on or she so that the
   their them then there they this to was we were what with you your`.split(/\s+/),
);

/** Scripts that put no spaces between words. Their text is indexed as overlapping pairs of characters. */
const UNSPACED =
  '\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';
const LETTER = '[\\p{L}\\p{N}\\p{M}]';
const WORDS = new RegExp(
  `((?:(?=${LETTER})[${UNSPACED}])+)|(?:(?![${UNSPACED}])${LETTER})+(?:['’](?:s|t|d|m|re|ve|ll)(?!\\p{L})|\\+\\+|#)?`,
  'gu',
);
const STARTS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u');

/** A word folded, less a contraction's ending, and with C++ and C# spelled out. */
function plainWord(word: string): string {
  const lower = word.toLowerCase();
  if (/^[a-z0-9]*$/.test(lower)) return lower;
  return foldText(word).replace(/'.*/, '').replace('++', 'pp').replace('#', 'sharp');
}

const singular = (term: string): string => (term.length > 3 && /[^s]s$/.test(term) ? term.slice(0, -1) : term);

export const isUnspaced = (term: string): boolean => STARTS_UNSPACED.test(term);

interface Token {
  term: string;
  start: number;
  end: number;
}

function* tokensOf(text: string, forQuery: boolean): Generator<Token> {
  for (const { 0: word, 1: unspaced, index } of text.matchAll(WORDS)) {
    if (!unspaced) {
      const term = plainWord(word);
      if (term && !STOP_WORDS.has(term)) yield { term: singular(term), start: index, end: index + word.length };
      continue;
    }
    const characters = Array.from(word);
    let start = index;
    for (const [position, character] of characters.entries()) {
      const pair = character + (characters[position + 1] ?? '');
      // A run's last character stands alone in the index, so that a query of one character finds it there too.
      if (!forQuery || pair !== character || position === 0)
        yield { term: pair.normalize('NFKC'), start, end: start + pair.length };
      start += character.length;
    }
  }
}

export const termsOf = (text: string): string[] => Array.from(tokensOf(text, false), ({ term }) => term);

const MAX_QUERY_TERMS = 24;

export function queryTermsOf(query: string): string[] {
  return [...new Set(Array.from(tokensOf(query, true), ({ term }) => term))].slice(0, MAX_QUERY_TERMS);
}

/** Whether a term of a query also finds the longer ones that it begins. Very short ones would find everything. */
export const isPrefix = (term: string): boolean => term.length >= 3 || isUnspaced(term);

/** Where the terms stand in the text, in order and without overlaps. */
export function rangesOf(text: string, terms: string[]): [start: number, end: number][] {
  const ranges: [number, number][] = [];
  for (const { term, start, end } of tokensOf(text, false)) {
    if (!terms.some((wanted) => (isPrefix(wanted) ? term.startsWith(wanted) : term === wanted))) continue;
    const last = ranges.at(-1);
    if (last && start <= last[1]) last[1] = end;
    else ranges.push([start, end]);
  }
  return ranges;
}
