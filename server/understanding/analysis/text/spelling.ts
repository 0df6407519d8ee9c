// How an episode writes a word when no title or sentence start forces a capital on it.
import type { Language } from './language.ts';
import { isKnownName, isOrdinary } from './lexicon.ts';
import { isCapitalised, isStopWord, type Word } from './words.ts';

export const hasInnerCapital = (text: string): boolean => /[^-]\p{Lu}/u.test(text);

/** Whether capitals tell nothing here, as in A Line Written Like This. */
export function isTitleCase(words: Word[], language: Language): boolean {
  const telling = words.slice(1).filter((word) => /^\p{L}/u.test(word.text) && !isStopWord(word, language));
  return telling.filter(({ text }) => isCapitalised(text)).length >= telling.length * 0.7;
}

export class Spelling {
  private readonly forms = new Map<string, Map<string, number>>();

  /** How often a word had a capital that told nothing. */
  private readonly forced = new Map<string, number>();

  constructor(private readonly language: Language) {}

  /** Publishers spell better than speech recognisers, so their words get a higher `weight`. */
  learn(words: Word[], weight: number): void {
    const isForced = isTitleCase(words, this.language);
    for (const { text, lower, joined } of words) {
      const isTelling = text === lower || (hasInnerCapital(text) ? !isOrdinary(lower, 200) : joined && !isForced);
      if (!isTelling) {
        this.forced.set(lower, (this.forced.get(lower) ?? 0) + 1);
        continue;
      }
      const forms = this.forms.get(lower) ?? new Map<string, number>();
      this.forms.set(lower, forms.set(text, (forms.get(text) ?? 0) + weight));
    }
  }

  of({ text, lower }: Pick<Word, 'text' | 'lower'>): string {
    const forms = [...(this.forms.get(lower) ?? [])];
    // Transcripts often leave a name in lower case, and seldom give an ordinary word a capital.
    const bias = this.language.isEnglish && !isOrdinary(lower) ? 3 : 1;
    const votes = ([form, count]: [string, number]): number => (form === lower ? count : count * bias);
    if (forms.length > 0) return forms.reduce((a, b) => (votes(b) > votes(a) ? b : a))[0];
    const parts = lower.split('-');
    return this.language.isEnglish &&
      parts.every((part) => isOrdinary(part, 3)) &&
      !isKnownName(lower) &&
      (this.forced.get(lower) ?? 0) < 5
      ? lower
      : text;
  }

  /** Whether the episode writes it in lower case at least as often as with a capital. */
  isUsuallyLower(lower: string): boolean {
    return this.forms.has(lower) && this.of({ text: lower, lower }) === lower;
  }
}
