// Measures how central each word is to an episode, so that a statement on its subject beats one from the small talk.
import type { Topic } from '../../../../shared/contract/episodes.ts';
import type { Material } from '../material.ts';
import { similarity } from '../people/names.ts';
import { isKnownName, isOrdinary, rarityOf } from '../text/lexicon.ts';
import { isStopWord, type Word } from '../text/words.ts';
import { singularOf } from '../topics/phrases.ts';
import { FILLER_WORDS } from '../topics/vague.ts';

/** Speech is cut into stretches of about two minutes, and a word is central when many of them use it. */
const STRETCH = 2000;

const stemOf = (lower: string): string => singularOf(lower).slice(0, 6);

export interface Focus {
  /** How central the words are to the episode, from 0 to 1. */
  centralityOf(words: Word[]): number;
  /** How many of the words the transcriber probably got wrong. */
  misheardIn(words: Word[]): number;
}

export function focusOf({ title, written, said, language }: Material, topics: Topic[]): Focus {
  const isContent = (word: Word): boolean => !isStopWord(word, language) && !FILLER_WORDS.has(singularOf(word.lower));
  const notes = [title, ...written.filter(({ isAside }) => !isAside)].flatMap(({ words }) => words);
  const noted = new Set(notes.map(({ lower }) => stemOf(lower)));
  const spelt = new Set(notes.map(({ lower }) => singularOf(lower)));
  const stretches = new Map<string, Set<number>>();
  for (const { words, start } of said) {
    for (const word of words) {
      if (isStopWord(word, language)) continue;
      const stem = stemOf(word.lower);
      stretches.set(stem, (stretches.get(stem) ?? new Set<number>()).add(Math.floor(start / STRETCH)));
    }
  }
  const spread = (lower: string): number => stretches.get(stemOf(lower))?.size ?? 0;
  const names = topics.map(({ label }) => label.toLowerCase()).filter((label) => spelt.has(singularOf(label)));
  return {
    centralityOf(words) {
      const weights = [...new Set(words.filter(isContent).map(({ lower }) => lower))].map((lower) => {
        const specificity = language.isEnglish ? Math.min(1, rarityOf(lower) * 2) : 1;
        return (
          specificity * (Math.min(1, Math.log2(Math.max(1, spread(lower))) / 3) + (noted.has(stemOf(lower)) ? 0.8 : 0))
        );
      });
      return Math.min(
        1,
        weights
          .sort((a, b) => b - a)
          .slice(0, 4)
          .reduce((sum, weight) => sum + weight, 0) / 5,
      );
    },
    misheardIn(words) {
      return words.filter(({ text, lower, joined }) => {
        // Initials that nobody writes or says again are usually a name heard wrong.
        if (language.isEnglish && /^(?![AI]$)\p{Lu}{1,3}$/u.test(text)) return !spelt.has(lower) && spread(lower) < 2;
        if (
          !language.isEnglish ||
          spelt.has(singularOf(lower)) ||
          !/^\p{L}{4,}$/u.test(lower) ||
          isOrdinary(lower, 100)
        )
          return false;
        const isStray = !isOrdinary(lower) && !isKnownName(lower) && spread(lower) < 2;
        return isStray || ((text !== lower || !joined) && names.some((name) => similarity(name, lower) >= 0.55));
      }).length;
    },
  };
}
