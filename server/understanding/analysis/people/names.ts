// Finds runs of capitalised words, and judges whether one is a person's name and whether two name the same person.
import { slugOf } from '../../../../shared/corpus/ids.ts';
import type { Language } from '../text/language.ts';
import { isGivenName, isKnownName, isOrdinary } from '../text/lexicon.ts';
import type { Spelling } from '../text/spelling.ts';
import { wordSet } from '../text/word-set.ts';
import { isCapitalised, type Word } from '../text/words.ts';

export const partsOf = (name: string): string[] => slugOf(name).split('-');

const PARTICLES = wordSet('van von de der den del della da di du dos la le al el bin ben ter');
const HONORIFICS = wordSet(`dr mr mrs ms prof professor sir dame rev senator sen governor gov president judge captain
  general rep chef coach doctor author guest host herr frau monsieur madame`);
const NOT_PEOPLE = wordSet(`january february july september october november december monday tuesday wednesday thursday
  friday saturday sunday san santa los las st saint fort mount lake new north south east west united city island street
  avenue valley county river beach bay university college institute foundation school museum inc llc ltd labs studio
  studios media radio podcast podcasts show news times network press award awards prize act twitter youtube facebook
  instagram linkedin github mastodon google american english british european christmas gast agent team club monte costa puerto prince`);

export interface Run {
  words: Word[];
  text: string;
  /** Whether a title such as "Dr." stood before the run. */
  isTitled: boolean;
  /** Offsets in the sentence. */
  start: number;
  end: number;
}

/** Each run of capitalised words, without a leading "The", "And" or "Dr." */
export function runsOf(words: Word[], language: Language): Run[] {
  if (words.every(({ text, lower }) => text === lower || language.stopWords.has(lower))) return [];
  const groups: Word[][] = [[]];
  words.forEach((word, index) => {
    const [group = [], before, after] = [groups.at(-1), words[index - 1], words[index + 1]];
    const isJoined = word.joined || (before?.text.length === 1 && word.start === before.start + 3 && !before.clitic);
    const isParticle =
      PARTICLES.has(word.text) &&
      group.length > 0 &&
      after?.joined &&
      (isCapitalised(after.text) || PARTICLES.has(after.text));
    const isFunction =
      language.stopWords.has(word.lower) && (word.lower === 'i' || !(isGivenName(word.lower) && word.lower.length > 2));
    const isPart = isParticle || (isCapitalised(word.text) && !isFunction && !HONORIFICS.has(word.lower));
    if (isPart && isJoined) group.push(word);
    else if (isPart || group.length > 0) groups.push(isPart && !isParticle ? [word] : []);
  });
  return groups.flatMap((group) => {
    const [first, last] = [group[0], group.at(-1)];
    if (!first || !last) return [];
    const isTitled = HONORIFICS.has(words[words.indexOf(first) - 1]?.lower ?? '');
    const text = group.map((word) => (word.text.length === 1 && word !== last ? `${word.text}.` : word.text)).join(' ');
    return { words: group, text, isTitled, start: first.start, end: last.start + last.text.length };
  });
}

/**
 * How much a text looks like a person's name: 0 for not at all, 1 if other evidence is needed, and 2 for a known given
 * name with a likely surname.
 */
export function nameLikelihoodOf(name: string, spelling: Spelling): 0 | 1 | 2 {
  const parts = name.split(' ').filter((part) => !PARTICLES.has(part));
  const isShaped = (part: string): boolean =>
    /^(?:\p{Lu}\.|\p{Lu}{2}|(?:Ma?c|D[eia]|L[ae]|Van|[OD]['’])?\p{Lu}[\p{Ll}\p{M}]+(?:-\p{L}[\p{Ll}\p{M}]+)?)$/u.test(
      part,
    );
  const lowers = parts.map((part) => part.toLowerCase());
  if (partsOf(name).some((part) => NOT_PEOPLE.has(part) || part.length > 16)) return 0;
  const [first = '', last = ''] = [lowers[0], lowers.at(-1)];
  if (parts.length < 2 || parts.length > 4 || !parts.every(isShaped) || /^\p{Lu}+\.?$/u.test(parts.at(-1) ?? ''))
    return 0;
  if (first === last) return 0;
  const isPlain = (lower: string): boolean =>
    spelling.isUsuallyLower(lower) || spelling.isUsuallyLower(lower.replace(/s$/, '')) || isOrdinary(lower, 15);
  const isGiven = isGivenName(first.split('-')[0] ?? first);
  if (!isGiven) return isPlain(first) || lowers.slice(1).some((lower) => spelling.isUsuallyLower(lower)) ? 0 : 1;
  if (isPlain(first) && isPlain(last)) return 0;
  const isDoubtful = lowers.slice(1).some(isPlain) || (isPlain(first) && !isKnownName(last));
  return isDoubtful ? 1 : 2;
}

/** How alike two strings are by edit distance, from 0 to 1. */
export function similarity(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++) {
      next[j] = Math.min((row[j] ?? 0) + 1, (next[j - 1] ?? 0) + 1, (row[j - 1] ?? 0) + Number(a[i - 1] !== b[j - 1]));
    }
    row = next;
  }
  return 1 - (row[b.length] ?? 0) / Math.max(1, a.length, b.length);
}

const NICKNAMES =
  `michael mike|robert bob|william bill|james jim|richard dick|anthony tony|david dave|thomas tom|joseph joe|
stephen steve|nicholas nick|andrew andy|charles charlie chuck|elizabeth liz beth|katherine kate katie|edward ted|jacob jake`
    .split(/\|\s*/)
    .map((group) => group.split(' '));

export function isSameGivenName(a: string, b: string): boolean {
  if (a === b || NICKNAMES.some((group) => group.includes(a) && group.includes(b))) return true;
  const [short = '', long = ''] = [a, b].sort((x, y) => x.length - y.length);
  // Daniel and Daniela are two people; Dan and Daniel may be one.
  if (long.startsWith(short)) return short.length >= 3 && long.length - short.length >= 2 && !long.endsWith('le');
  const sound = (name: string): string =>
    name
      .replace(/(?:ie|ey|y)$/, 'i')
      .replace(/ph/g, 'f')
      .replace(/[ck]+/g, 'k')
      .replace(/y/g, 'i')
      .replace(/(?<=.)h|(.)(?=\1)/g, '');
  return sound(a) === sound(b);
}

/** With `isMisheard`, one of the two came from a transcript, whose spelling of a name is a guess. */
export function isSamePerson(a: string[], b: string[], isMisheard = false): boolean {
  const [firstA = '', firstB = '', lastA = '', lastB = ''] = [a[0], b[0], a.at(-1), b.at(-1)];
  if (a.length < 2 || b.length < 2) return a.join() === b.join();
  if (!isSameGivenName(firstA, firstB))
    return (
      isMisheard &&
      similarity(firstA, firstB) >= 0.5 &&
      lastA === lastB &&
      !(isGivenName(firstA) && isGivenName(firstB))
    );
  if (a.includes(lastB, 1) || b.includes(lastA, 1)) return true;
  if (lastB.length === 1 || lastA.length === 1) return lastA[0] === lastB[0];
  return similarity(lastA, lastB) >= (isMisheard ? 0.45 : 0.8);
}
