// Splits text into words as a reader sees them ("C++", "Node.js", "3.14"), each with its part of speech.
import model from 'wink-eng-lite-web-model';
import winkNlp from 'wink-nlp';
import { lazily } from './data.ts';
import type { Language } from './language.ts';
import { wordSet } from './word-set.ts';

export interface Word {
  /** The word without a possessive or a contraction. */
  text: string;
  lower: string;
  start: number;
  /** What followed an apostrophe, such as `s` or `re`. */
  clitic: string;
  /** A Universal Dependencies tag. Outside English only `NOUN` is guessed, and the rest are `X`. */
  tag: string;
  /** Whether only a space separates this word from the one before. */
  joined: boolean;
}

const LETTER = String.raw`[\p{L}\p{N}\p{M}]`;
const WORD = new RegExp(
  String.raw`${LETTER}+(?:(?:[-.&·_'’]|(?<=\p{Script=Hebrew})")${LETTER}+)*(?:\+\+|[+#](?!${LETTER}))?`,
  'gu',
);
const JAPANESE = /[\p{Script=Katakana}\p{Script=Han}ー]+|\p{Script=Hiragana}+|[A-Za-z\d]+/gu;
const ELISION = /^(?:[cdjlmnst]|qu|dell|all|nell|sull|dall|un|quest)['’]/i;
/** Articles and prepositions of the larger European languages: what follows one is likely a noun. */
const BEFORE_NOUNS = wordSet(`le la les un une des du de au aux sur el los las una del sobre il lo gli uno della dello
  delle dei degli di sulla sul o os uma do da dos das els dels het een over pri`);

const hasApostrophe = (text: string): boolean => text.includes("'") || text.includes('’');

const tagger = lazily(() => winkNlp(model, ['pos']));

function tagEnglish(text: string, words: Word[]): void {
  const nlp = tagger();
  const tokens = nlp.readDoc(text).tokens();
  // oxlint-disable-next-line typescript/unbound-method -- the library knows its helpers by identity
  const tags = tokens.out(nlp.its.pos);
  let [at, next] = [0, 0];
  tokens.out().forEach((token, index) => {
    const start = text.indexOf(token, at);
    if (start < 0 || start - at > 20) return;
    at = start + token.length;
    let word = words[next];
    while (word && word.start + word.text.length <= start) word = words[++next];
    // A compound takes the tag of its last part.
    if (word && word.start < at) word.tag = word.lower === 'i' ? 'PRON' : (tags[index] ?? 'X');
  });
}

/** Works like `matchAll`, which would copy the pattern for each of an episode's thousand sentences. */
function matchesOf(pattern: RegExp, text: string): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  for (let match; (match = pattern.exec(text));) matches.push(match);
  return matches;
}

function piecesOf(text: string, { code }: Language): Iterable<{ 0: string; index: number }> {
  if (code !== 'zh' && code !== 'th') return matchesOf(code === 'ja' ? JAPANESE : WORD, text);
  const segments = [...new Intl.Segmenter(code, { granularity: 'word' }).segment(text)];
  return segments.filter(({ isWordLike }) => isWordLike).map(({ segment, index }) => ({ 0: segment, index }));
}

export function untaggedWordsOf(text: string, language: Language): Word[] {
  const words: Word[] = [];
  let end = -2;
  for (const { 0: piece, index } of piecesOf(text, language)) {
    const elided = language.isEnglish ? '' : (ELISION.exec(piece)?.[0] ?? '');
    const clitic = hasApostrophe(piece) ? (/['’](s|re|ve|ll|d|m)$/i.exec(piece)?.[1]?.toLowerCase() ?? '') : '';
    const bare = piece.slice(elided.length, clitic ? -clitic.length - 1 : undefined);
    const before = words.at(-1);
    const isNoun = !language.isEnglish && (/^l/i.test(elided) || BEFORE_NOUNS.has(before?.lower ?? ''));
    const joined = !elided && !before?.clitic && index === end + 1 && text[end] === ' ';
    words.push({
      text: bare,
      lower: bare.toLowerCase(),
      start: index + elided.length,
      clitic,
      tag: isNoun ? 'NOUN' : 'X',
      joined,
    });
    end = index + piece.length;
  }
  return words;
}

/** Splits and tags a text. Tagging is the slow part, so a text that rewords `tagged` borrows its tags. */
export function wordsOf(text: string, language: Language, tagged?: Word[]): Word[] {
  const words = untaggedWordsOf(text, language);
  if (tagged) {
    let next = 0;
    for (const word of words) {
      const at = tagged.findIndex(({ lower }, index) => index >= next && lower === word.lower);
      [word.tag, next] = [tagged[at]?.tag ?? 'X', Math.max(next, at + 1)];
    }
  } else if (language.isEnglish && words.some((word) => !isStopWord(word, language))) tagEnglish(text, words);
  return words;
}

export const isCapitalised = (text: string): boolean => /^\p{Lu}/u.test(text);

export const isNegated = (lower: string): boolean => lower.endsWith("n't") || lower.endsWith('n’t');

export const isStopWord = ({ lower }: Word, { stopWords, code }: Language): boolean =>
  stopWords.has(lower) || isNegated(lower) || (code === 'ja' && /^\p{Script=Hiragana}+$/u.test(lower));
