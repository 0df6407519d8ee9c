// Finds the phrases in a sentence that could be a topic, and gives singular and plural the same key.
import { slugOf } from '../../../../shared/corpus/ids.ts';
import type { Language } from '../text/language.ts';
import { isOrdinary } from '../text/lexicon.ts';
import { hasInnerCapital } from '../text/spelling.ts';
import { isCapitalised, isStopWord, type Word } from '../text/words.ts';
import { BROAD_WORDS, FILLER_WORDS } from './vague.ts';

const LONGEST = 3;

export interface Phrase {
  key: string;
  words: Word[];
  /** Whether the words read as a noun phrase here. */
  isNominal: boolean;
  isBesideName: boolean;
}

export function singularOf(lower: string): string {
  if (lower.length < 4 || !lower.endsWith('s') || /(?:ss|us|sis|ics|news|series|species)$/.test(lower)) return lower;
  if (/[^aeiou]ies$/.test(lower) && !isOrdinary(lower.slice(0, -1), 20)) return `${lower.slice(0, -3)}y`;
  return /(?:ss|x|[^a]ch|sh)es$/.test(lower) ? lower.slice(0, -2) : lower.slice(0, -1);
}

export function keyOf(lowers: string[], { isEnglish }: Language): string {
  const key = lowers.join(' ').replaceAll('-', ' ');
  if (!isEnglish || !key.endsWith('s')) return key;
  const last = key.lastIndexOf(' ') + 1;
  return key.slice(0, last) + singularOf(key.slice(last));
}

/**
 * A topic's id is the same for "data pipelines" and "data pipeline". A single word keeps its ending, which may be part
 * of a name.
 */
export function topicIdOf(label: string, language: Language): string {
  const isPlural = /\p{Lu}s$|[ -]\p{Ll}+s$/u.test(label);
  return `topic:${slugOf(isPlural ? keyOf([label.toLowerCase()], language) : label)}`;
}

const isVersion = ({ text }: Word): boolean => /^\d{1,4}(?:\.\d{1,2})?$/.test(text) && !/^(?:19|20)\d\d$/.test(text);
const isName = (word: Word): boolean => hasInnerCapital(word.text) || (word.joined && isCapitalised(word.text));

function isNoun(word: Word, language: Language): boolean {
  if (word.tag === 'NOUN' || word.tag === 'PROPN' || isName(word)) return true;
  if (language.isEnglish) return !isOrdinary(word.lower) && !/(?:ly|ed|ing|able|ic|al|ish|ize|ive)$|-/.test(word.lower);
  return !/\p{Ll}/u.test(word.text) || (language.code === 'de' && isCapitalised(word.text));
}

function isUsable(word: Word, language: Language): boolean {
  const isAcronym =
    word.text !== word.lower &&
    /^\p{Lu}{2,}$/u.test(word.text) &&
    !/^(?:OK|AM|PM|THE|AND|OF|TO|IN|A|IS)$/.test(word.text);
  if (isStopWord(word, language) && !(isAcronym && language.isEnglish)) return false;
  const isCode = /\.(?:com|org|net|fm|io|de|co|dev|be|ly|tv)$|_/.test(word.lower) || word.text.length > 30;
  const isEmpty =
    (FILLER_WORDS.has(word.lower) || FILLER_WORDS.has(singularOf(word.lower))) && !(word.text === 'New' && word.joined);
  return !isCode && !isEmpty && /^\p{L}./u.test(word.text);
}

export function phrasesOf(words: Word[], language: Language): Phrase[] {
  const usable = words.map((word) => isUsable(word, language));
  const nouns = words.map((word, index) => usable[index] && isNoun(word, language));
  const phrases: Phrase[] = [];
  words.forEach((first, start) => {
    if (!usable[start]) return;
    let modifies = true;
    for (let end = start; end < start + LONGEST; end++) {
      const [word, before, after] = [words[end], words[end - 1], words[end + 1]];
      if (!word || (end > start && !word.joined)) break;
      const isNumbered =
        end > start && isVersion(word) && isCapitalised(before?.text ?? '') && !BROAD_WORDS.has(before?.lower ?? '');
      // "Bank of England" is one name.
      const isLink =
        end === start + 1 && word.text === 'of' && isCapitalised(first.text) && after !== undefined && isName(after);
      if (isLink) continue;
      if (!usable[end] && !isNumbered) break;
      const some = words.slice(start, end + 1);
      // Romance languages put the adjective after its noun.
      const isNominal =
        language.isEnglish || language.code === 'de'
          ? modifies && Boolean(nouns[end] || isNumbered)
          : Boolean(nouns[start]) &&
            (end === start || (isName(word) ? isCapitalised(first.text) : !isName(first) && end === start + 1));
      const isBesideName =
        (first.joined && usable[start - 1] === true && isCapitalised(words[start - 1]?.text ?? '')) ||
        (after !== undefined && usable[end + 1] === true && after.joined && isCapitalised(after.text));
      phrases.push({
        key: keyOf(
          some.map(({ lower }) => lower),
          language,
        ),
        words: some,
        isNominal,
        isBesideName,
      });
      if (isNumbered) break;
      modifies &&=
        Boolean(nouns[end]) ||
        word.tag === 'ADJ' ||
        (end > start && word.lower.endsWith('ing')) ||
        word.lower.includes('-');
    }
  });
  return phrases;
}
