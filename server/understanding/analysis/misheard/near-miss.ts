// Judges whether some heard words are a name that the recogniser got wrong. A wrong correction puts a word in a
// speaker's mouth, so the more the words mean as they stand, the closer they must sound.
import { foldText } from '../../../../shared/platform/text/fold.ts';
import { lazily } from '../text/data.ts';
import type { Language } from '../text/language.ts';
import { isGivenName, isKnownName, isOrdinary, rarityOf } from '../text/lexicon.ts';
import { hasInnerCapital } from '../text/spelling.ts';
import { isNegated } from '../text/words.ts';
import { singularOf } from '../topics/phrases.ts';
import type { Glossary, Name } from './glossary.ts';
import { distanceBetween, runTogether, skeletonOf, soundOf } from './sound.ts';
import { isLocal } from './writings.ts';

export interface HeardWord {
  /** The word in lower case, without accents. */
  part: string;
  sound: string;
  /**
   * A `name` is a well-known one. A `term` is rare but meant: the publisher writes it, or it is initials or jargon. A `stray` is
   * nothing that is known.
   */
  kind: 'stop' | 'ordinary' | 'name' | 'term' | 'stray';
  /** Whether it has a capital that the start of a sentence does not explain. */
  hasCapital: boolean;
  /** Whether it is written like "PyPy", which a recogniser does for names that it knows. */
  isBrand: boolean;
}

export interface Heard {
  words: HeardWord[];
  sound: string;
  /** Whether the words stand next to a capitalised word, and so may be part of another name. */
  isBesideName: boolean;
}

/** The leeway of words that are never taken for a name. With 0, they must sound just like it. */
const NONE = -1;

const INITIALS_OR_JARGON = /^\p{Lu}+s?$|^\p{Ll}{3,}(?:ive|ing|ed|tion|ly|able|ity)$/u;

const countries = lazily(() => {
  const regions = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' });
  const letters = Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZ');
  return new Set(letters.flatMap((a) => letters.map((b) => regions.of(a + b)?.toLowerCase())));
});

const isRealName = (part: string): boolean => isKnownName(part) || isGivenName(part) || countries().has(part);

function kindOf(text: string, part: string, glossary: Glossary, language: Language): HeardWord['kind'] {
  if (language.stopWords.has(part) || isNegated(part)) return 'stop';
  if (part.split('-').every((piece) => isOrdinary(piece) || isOrdinary(singularOf(piece)))) return 'ordinary';
  if (isLocal(glossary.originOf(part)) || INITIALS_OR_JARGON.test(text)) return 'term';
  return isRealName(part) || isRealName(singularOf(part)) ? 'name' : 'stray';
}

/** `isJoined` says whether the word follows another, with no punctuation between. */
export function heardWordOf(text: string, isJoined: boolean, glossary: Glossary, language: Language): HeardWord {
  const part = foldText(text);
  const kind = kindOf(text, part, glossary, language);
  const isBrand = hasInnerCapital(text);
  const hasCapital = kind !== 'stop' && (isBrand || (isJoined && text !== text.toLowerCase()));
  return { part, sound: soundOf(part), kind, hasCapital, isBrand };
}

const ENDING = /^(?:|e|a|y|ia|e?s|i?a?ns?|ic|ed|ing|ers?|ists?|ism|ish|esque|i)$/;

/** Whether two words are forms of one, as Bolshevik and Bolsheviks are, or Daniel and Daniela. */
function areForms(a: string, b: string): boolean {
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) shared++;
  return shared >= 3 && ENDING.test(a.slice(shared)) && ENDING.test(b.slice(shared));
}

const lettersOf = (parts: string[]): string => parts.join('').replace(/['-]/g, '');
const share = (a: string, b: string): number => distanceBetween(a, b) / Math.max(a.length, b.length);

/** Whether each word could be the word of the name that stands in its place. */
function fitsWordByWord({ words }: Heard, { parts, origin }: Name): boolean {
  // A given name that is right vouches for the surname after it, as an ordinary word would not.
  const isDistinctive = words.some(({ part, kind }, index) => part === parts[index] && kind !== 'ordinary');
  const isLikely = isDistinctive && isLocal(origin);
  return words.every(({ part, sound, kind, hasCapital, isBrand }, index) => {
    const right = parts[index] ?? '';
    if (part === right) return true;
    if (kind === 'stop' || kind === 'term' || singularOf(part) === singularOf(right)) return false;
    if (kind === 'ordinary' && (!hasCapital || isOrdinary(right))) return false;
    const gap = share(runTogether([sound]), runTogether([soundOf(right)]));
    if (gap === 0) return true;
    if (isBrand || (!isDistinctive && !isLocal(origin))) return false;
    if (kind === 'stray') return !isOrdinary(right) && gap <= (isLikely && right.length > 6 ? 0.34 : 0.2);
    // Michael and Michelle Kennedy are two people, and so are Michael Jordan and Michael Gordon.
    if (isRealName(right) || isOrdinary(right) || (index === 0 && isGivenName(part))) return false;
    return origin !== 'heard' && hasCapital && isDistinctive && gap <= (isLikely ? 0.25 : 0.1);
  });
}

/** The leeway for several words that may be pieces of one, as in "Stolly pin". */
function leewayOfPieces({ words }: Heard, name: Name): number {
  const has = (wanted: HeardWord['kind']): boolean => words.some(({ kind }) => kind === wanted);
  if (name.origin === 'heard' || name.sound.length < 6) return NONE;
  if (has('stray')) return has('stop') ? 0.06 : isLocal(name.origin) ? 0.15 : 0.08;
  if (has('stop') || !isLocal(name.origin) || name.text === name.text.toLowerCase()) return NONE;
  const isMarked = words.some(({ hasCapital }) => hasCapital);
  if (name.origin === 'title') return isMarked && name.sound.length > 7 ? 0.08 : 0;
  return isMarked ? 0 : NONE;
}

function leewayOfWord(word: HeardWord, isBesideName: boolean, name: Name, glossary: Glossary): number {
  const { origin } = name;
  const skeleton = skeletonOf(name.sound);
  const hasSameConsonants = skeletonOf(runTogether([word.sound])) === skeleton;
  const isSpeltByShow = glossary.originOf(word.part) !== undefined;
  if (word.kind === 'name') {
    if (isBesideName || !isLocal(origin) || isSpeltByShow || countries().has(word.part)) return NONE;
    // A recogniser writes a name that it knows for one that it does not, as "Dexter" for Dagster.
    const isCoined = origin === 'title' && !isRealName(lettersOf(name.parts)) && skeleton.length > 3;
    return isCoined && hasSameConsonants ? 0.11 : isGivenName(word.part) ? 0 : NONE;
  }
  if (word.kind !== 'stray') return NONE;
  if (word.isBrand)
    return isLocal(origin) && name.sound.length > 5 && hasSameConsonants && word.sound[0] === name.sound[0]
      ? 0.08
      : NONE;
  // A recogniser seldom misspells a name that everybody knows.
  if (rarityOf(lettersOf(name.parts)) < 0.9) return isLocal(origin) ? 0 : NONE;
  if (isSpeltByShow) return origin === 'title' ? 0.08 : NONE;
  if (isBesideName) return isLocal(origin) ? 0 : NONE;
  if (name.sound.length < 6) return origin === 'title' ? 0.08 : origin === 'notes' && word.hasCapital ? 0 : NONE;
  // In a short name one consonant is all that tells Markov from Martov.
  if (!hasSameConsonants && name.sound.length < 8) return NONE;
  return { title: 0.2, notes: 0.13, show: 0.07, heard: 0.07 }[origin];
}

/** How far the words' sound may be from the name's, as a share of its length. */
function leewayOf(heard: Heard, name: Name, glossary: Glossary): number {
  const { words, sound, isBesideName } = heard;
  const parts = words.map(({ part }) => part);
  const [letters, right] = [lettersOf(parts), lettersOf(name.parts)];
  if (areForms(letters, right) && sound !== name.sound) return NONE;
  if (words.length > 1 && glossary.originOf(parts.join(' '))) return NONE;
  // Only a person's name is known to be written as several words.
  const isPerson = isGivenName(name.parts[0] ?? '') || !name.parts.some((part) => isOrdinary(part));
  if (name.parts.length > 1 && (!isPerson || words.length === 1)) return NONE;
  // A word that is right as it stands is no piece of a misheard one.
  if (parts.some((part) => part.split('-').includes(right))) return NONE;
  return words.length > 1 ? leewayOfPieces(heard, name) : leewayOfWord(words[0]!, isBesideName, name, glossary);
}

/** How far the words are from the name, from 0 to 1, or null if they are not a mishearing of it. */
export function missBetween(heard: Heard, name: Name, glossary: Glossary, { isEnglish }: Language): number | null {
  const { words, sound } = heard;
  const isAligned = words.length === name.parts.length && words.length > 1;
  // Outside English no word is known to be ordinary, and names change their endings.
  if (!isEnglish)
    return isAligned && sound === name.sound && words.at(-1)?.hasCapital && fitsWordByWord(heard, name) ? 0 : null;
  const leeway = !isAligned ? leewayOf(heard, name, glossary) : fitsWordByWord(heard, name) ? 1 : NONE;
  if (leeway === NONE) return null;
  const gap = share(sound, name.sound);
  if (gap > leeway) return null;
  // A word that brings the sound no closer is the name's neighbour, and must not be swallowed.
  const isCloser = (fewer: HeardWord[]): boolean =>
    share(runTogether(fewer.map((word) => word.sound)), name.sound) <= gap;
  return !isAligned && [words.slice(1), words.slice(0, -1)].some(isCloser) ? null : gap;
}
