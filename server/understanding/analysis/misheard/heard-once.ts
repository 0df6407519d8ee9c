// A name that a machine heard once, and that nobody wrote, is more often misheard than not.
import type { Person } from '../../../../shared/contract/episodes.ts';
import { isGivenName, isKnownName, isOrdinary } from '../text/lexicon.ts';
import { tokensOf } from '../text/locate.ts';
import { singularOf } from '../topics/phrases.ts';

const spaced = (text: string): string => ` ${tokensOf(text).join(' ')} `;

export class HeardOnce {
  private readonly heard: string;
  private readonly written: string;

  constructor(heard: string, written: string[]) {
    this.heard = spaced(heard);
    this.written = written.map(spaced).join('|');
  }

  /** Whether the words were heard exactly once, and are written nowhere. */
  has(words: string): boolean {
    const wanted = spaced(words);
    const first = this.heard.indexOf(wanted);
    return first >= 0 && first === this.heard.lastIndexOf(wanted) && !this.written.includes(wanted);
  }

  /** People who are spoken of come up again by their surname, and those who are present by their given name. */
  hasPerson(name: string, role: Person['role']): boolean {
    const parts = tokensOf(name);
    const calls = role === 'mentioned' ? parts.slice(-1).filter((part) => !isGivenName(part)) : parts;
    return this.has(name) && calls.every((part) => isOrdinary(part, 15) || this.has(part));
  }

  /** Whether an English text has a word that is no known word or name, and was heard only once. */
  hasStrayWord(text: string): boolean {
    const isKnown = (word: string): boolean => isOrdinary(word) || isKnownName(word) || isGivenName(word);
    return tokensOf(text).some(
      (word) => /^\p{L}+$/u.test(word) && !isKnown(word) && !isKnown(singularOf(word)) && this.has(word),
    );
  }
}
