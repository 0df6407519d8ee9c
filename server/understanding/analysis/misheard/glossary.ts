// The names that an episode is likely to speak, with their right spellings, found by sound.
import { foldText } from '../../../../shared/platform/text/fold.ts';
import { runsOf } from '../people/names.ts';
import type { Language } from '../text/language.ts';
import { isOrdinary } from '../text/lexicon.ts';
import { isStopWord, untaggedWordsOf, type Word } from '../text/words.ts';
import { runTogether, skeletonOf, soundOf } from './sound.ts';
import type { Origin, Writing } from './writings.ts';

export interface Name {
  text: string;
  /** Each word in lower case, without accents. */
  parts: string[];
  sound: string;
  origin: Origin;
}

export const LONGEST_NAME = 3;
const ADDRESS = /(?:https?:|www\.|@)\S+/g;

/** A skeleton, and each that lacks one of its consonants. Two that share a key are at most one consonant apart. */
function keysOf(sound: string): string[] {
  const skeleton = skeletonOf(sound);
  if (skeleton.length < 4) return [skeleton];
  return [skeleton, ...Array.from(skeleton, (_, at) => skeleton.slice(0, at) + skeleton.slice(at + 1))];
}

export class Glossary {
  private readonly names = new Set<string>();
  private readonly byKey = new Map<string, Name[]>();
  private readonly origins = new Map<string, Origin>();

  constructor(
    writings: Writing[],
    private readonly language: Language,
  ) {
    for (const writing of writings) this.read(writing);
  }

  /** Adds one name. Its first spelling stays. */
  add(words: Word[], origin: Origin): void {
    const parts = words.map(({ text }) => foldText(text));
    const text = words.map((word) => word.text).join(' ');
    const isSayable = /^[\p{L}\p{M}'’ -]{4,40}$/u.test(text) && !/(?:^|[ -]).(?:[ -]|$)/.test(text);
    const isShouted = /\p{Lu}{6}/u.test(text);
    if (!isSayable || isShouted || parts.length > LONGEST_NAME || this.names.has(parts.join(' '))) return;
    this.names.add(parts.join(' '));
    const name = { text, parts, sound: runTogether(parts.map(soundOf)), origin };
    for (const key of new Set(keysOf(name.sound))) this.byKey.set(key, [...(this.byKey.get(key) ?? []), name]);
  }

  /** Learns the words of a written sentence, and adds those that are names. */
  private read({ text: sentence, origin }: Writing): void {
    const words = untaggedWordsOf(sentence.replace(ADDRESS, '|'), this.language);
    for (const { words: run } of runsOf(words, this.language)) {
      // "Biologist Ada Reyes" and "Ada Reyes Explains" hold a name that the whole run is not.
      for (const some of [run, run.slice(0, 2), run.slice(-2)])
        if (some.length > 1 && !some.every(({ lower }) => isOrdinary(lower))) this.add(some, origin);
    }
    words.forEach((word, index) => {
      const part = foldText(word.text);
      const pair = word.joined ? [`${foldText(words[index - 1]?.text ?? '')} ${part}`] : [];
      for (const key of [part, ...pair]) if (!this.origins.has(key)) this.origins.set(key, origin);
      // In prose, a rare word with no capital is as likely to be a slip of the keys.
      const isName = word.text !== word.lower || origin === 'title' || sentence === word.text;
      const isPlain = word.lower.split('-').every((piece) => isOrdinary(piece));
      if (isName && !isPlain && !isStopWord(word, this.language)) this.add([word], origin);
    });
  }

  /** Where a word or a pair of words is written, if anywhere. It is given in lower case, without accents. */
  originOf(parts: string): Origin | undefined {
    return this.origins.get(parts);
  }

  has(parts: string[]): boolean {
    return this.names.has(parts.join(' '));
  }

  soundingLike(sound: string): Set<Name> {
    return new Set(keysOf(sound).flatMap((key) => this.byKey.get(key) ?? []));
  }
}
