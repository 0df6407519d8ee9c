// Counts where each phrase occurs: in the title, in the notes' headings and prose, and in speech.
import type { Material, Sentence } from '../material.ts';
import { isTitleCase, type Spelling } from '../text/spelling.ts';
import { wordsOf, type Word } from '../text/words.ts';
import { keyOf, phrasesOf } from './phrases.ts';

type Section = 'title' | 'heading' | 'listed' | 'prose' | 'keyword' | 'said';

/** The length of a stretch of speech in characters: about a minute. */
export const STRETCH = 1000;

export interface Evidence extends Record<Section, number> {
  key: string;
  total: number;
  /** How many of the phrase's occurrences read as a noun phrase. */
  nominal: number;
  /** How many occurrences lie within its most frequent longer phrase. */
  within: number;
  /** How many occurrences have a capitalised word next to them, and so may be part of a longer name. */
  besideName: number;
  /** How many occurrences follow another word, with no punctuation between. */
  midSentence: number;
  /** The stretches of speech that contain the phrase. */
  stretches: Set<number>;
  /** The first heading of the notes' outline that contains the phrase, and whether the phrase opens it. */
  item: { index: number; isLeading: boolean } | null;
  /** Each way in which the phrase was written, with a count. */
  forms: Map<string, { words: Word[]; count: number }>;
}

function blank(key: string): Evidence {
  const counts = {
    title: 0,
    heading: 0,
    listed: 0,
    prose: 0,
    keyword: 0,
    said: 0,
    total: 0,
    nominal: 0,
    within: 0,
    besideName: 0,
    midSentence: 0,
  };
  return { key, ...counts, stretches: new Set(), item: null, forms: new Map() };
}

export function gatherEvidence(material: Material, spelling: Spelling): Evidence[] {
  const { title, written, said, episode, language, outline } = material;
  const all = new Map<string, Evidence>();
  const note = (words: Word[], foundIn: Section, at = 0): void => {
    const phrases = phrasesOf(words, language);
    for (const { key, words: some, isNominal, isBesideName } of phrases) {
      const one = all.get(key) ?? blank(key);
      all.set(key, one);
      one[foundIn]++;
      one.total++;
      one.nominal += Number(isNominal);
      one.midSentence += Number(some[0]?.joined);
      one.besideName += Number(isBesideName);
      if (foundIn === 'said') one.stretches.add(Math.floor(at / STRETCH));
      if (foundIn === 'heading') one.item ??= { index: at, isLeading: some[0] === words[0] };
      const form = some.map(({ text }) => text).join(' ');
      one.forms.set(form, { words: some, count: (one.forms.get(form)?.count ?? 0) + (foundIn === 'said' ? 1 : 2) });
    }
  };
  // The tagger takes every word of A Title Like This for a name, so it gets the words as prose would have them.
  const asProse = ({ text, words }: Pick<Sentence, 'text' | 'words'>): Word[] => {
    if (!isTitleCase(words, language)) return words;
    const respelt = words.reduce((whole, word) => {
      const spelt = language.stopWords.has(word.lower) && word.text.length > 2 ? word.lower : spelling.of(word);
      return spelt.length === word.text.length
        ? whole.slice(0, word.start) + spelt + whole.slice(word.start + spelt.length)
        : whole;
    }, text);
    return wordsOf(respelt, language);
  };

  note(asProse(title), 'title');
  outline.forEach(({ text }, index) => note(asProse({ text, words: wordsOf(text, language) }), 'heading', index));
  for (const sentence of written) {
    const { isHeading, isListed, section, marked, text } = sentence.line;
    if (sentence.isAside || section === 'hosts' || outline.some(({ line }) => line === sentence.line)) continue;
    const isEntry = isListed || isHeading || section !== null || marked.join('').length > text.length / 2;
    note(asProse(sentence), isEntry ? 'listed' : 'prose');
  }
  for (const { words, isAside, start } of said) if (!isAside) note(words, 'said', start);
  for (const keyword of episode.keywords) {
    const one = all.get(keyOf([keyword.toLowerCase()], language));
    if (one) one.keyword = 1;
  }
  for (const { key, nominal, total } of all.values()) {
    const words = key.split(' ');
    if (words.length < 2 || nominal < total / 2) continue;
    for (const part of [words.slice(1), words.slice(0, -1)].map((some) => all.get(keyOf(some, language)))) {
      if (part) part.within = Math.max(part.within, total);
    }
  }
  return [...all.values()];
}
