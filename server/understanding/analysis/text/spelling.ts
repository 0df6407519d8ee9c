// Learns how an episode writes a word when no title or sentence start forces a capital on it.
import type { Language } from './language.ts';
import { isKnownName, isOrdinary } from './lexicon.ts';
import { isCapitalised, isStopWord, type Word } from './words.ts';

export const hasInnerCapital = (text: string): boolean => /[^-]\p{Lu}/u.test(text);

/** Whether the words are in title case, where a capital does not mark a name. */
export function isTitleCase(words: Word[], language: Language): boolean {
  const contentWords = words.slice(1).filter((word) => /^\p{L}/u.test(word.text) && !isStopWord(word, language));
  return contentWords.filter(({ text }) => isCapitalised(text)).length >= contentWords.length * 0.7;
}

export class Spelling {
  private readonly forms = new Map<string, Map<string, number>>();

  /** How often each word had a capital that its position or title case forced on it. */
  private readonly forced = new Map<string, number>();

  constructor(private readonly language: Language) {}

  /** Publishers spell better than speech recognisers, so their words get a higher `weight`. */
  learn(words: Word[], weight: number): void {
    const isForced = isTitleCase(words, this.language);
    for (const { text, lower, joined } of words) {
      const isEvidence = text === lower || (hasInnerCapital(text) ? !isOrdinary(lower, 200) : joined && !isForced);
      if (!isEvidence) {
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

  /** Whether the episode writes the word in lower case at least as often as with a capital. */
  isUsuallyLower(lower: string): boolean {
    return this.forms.has(lower) && this.of({ text: lower, lower }) === lower;
  }
}
