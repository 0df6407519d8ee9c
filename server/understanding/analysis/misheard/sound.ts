// How English spelling sounds, roughly, and how far apart two sounds are. Metaphone keys have no vowels and no degrees
// of likeness, so they cannot tell Michael from Michelle.
import { foldText } from '../../../../shared/platform/text/fold.ts';

/** Applied in order. A capital stands for a sound that has no letter of its own. */
const RULES: [RegExp, string][] = [
  [/[^\p{L}\p{N}+#]/gu, ''],
  [/ph/g, 'f'],
  [/ch(?=[lr])|ck|q/g, 'k'],
  [/t?ch/g, 'C'],
  [/sh/g, 'S'],
  [/th/g, 'T'],
  [/x/g, 'ks'],
  [/c(?=[eiy])/g, 's'],
  [/c/g, 'k'],
  [/dg/g, 'j'],
  [/(?<=[aeiou])gh|(?<=[^aeiouy])h|h(?![aeiouy])/g, ''],
  [/(?<=[aeiouy].*[^aeiouy])e$/g, 'E'],
  [/ee|ie|e[iy]|y/g, 'i'],
  [/oo/g, 'u'],
];

/** Spellings that are said alike, such as Richie and Ritchie, have the same sound. */
export function soundOf(word: string): string {
  return RULES.reduce((sound, [letters, said]) => sound.replace(letters, said), foldText(word));
}

/** The sound of words that are said in one breath. */
export const runTogether = (sounds: string[]): string => sounds.join('').replace(/(\D)\1+/g, '$1');

const VOWELS = 'aeiouEwh';
/** Consonants that are easily taken for each other. */
const KIN = ['pb', 'tdT', 'kg', 'fv', 'szS', 'Cj', 'mn'];
const FAMILY = new Map(KIN.flatMap((family) => Array.from(family, (letter) => [letter, family.charAt(0)] as const)));

/** The consonants of a sound, with those that are easily confused made the same. */
export const skeletonOf = (sound: string): string =>
  Array.from(sound, (letter) => (VOWELS.includes(letter) ? '' : (FAMILY.get(letter) ?? letter))).join('');

const costToDrop = (letter: string): number => (letter === 'E' ? 0.2 : VOWELS.includes(letter) ? 0.5 : 1);

function costToSwap(a: string, b: string): number {
  if (a === b) return 0;
  if (VOWELS.includes(a) && VOWELS.includes(b)) return 'wh'.includes(a) || 'wh'.includes(b) ? 0.6 : 0.3;
  return FAMILY.has(a) && FAMILY.get(a) === FAMILY.get(b) ? 0.4 : 1;
}

/** An edit distance in which a wholly different consonant costs 1, and a vowel or a kindred consonant less. */
export function distanceBetween(a: string, b: string): number {
  let row = [0];
  for (let j = 0; j < b.length; j++) row.push(row[j]! + costToDrop(b[j]!));
  for (let i = 0; i < a.length; i++) {
    const drop = costToDrop(a[i]!);
    const next = [row[0]! + drop];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(row[j + 1]! + drop, next[j]! + costToDrop(b[j]!), row[j]! + costToSwap(a[i]!, b[j]!)));
    row = next;
  }
  return row[b.length]!;
}
