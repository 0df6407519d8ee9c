// Learns from a feed's episodes which words the show uses routinely, and how it spells names.
import type { Feed, FeedContext } from '../feed.ts';
import { readNotes } from './notes.ts';
import { sentencesOf } from './text/sentences.ts';

const SAMPLE = 40;
const MAX_NAMES = 600;
const NAME = /(?<![\p{L}\p{N}])\p{Lu}[\p{L}-]{1,24}(?: \p{Lu}[\p{L}-]{1,24}){1,2}(?![\p{L}-]| \p{Lu})/gu;

/** A fingerprint is the same for sentences that differ only in numbers, addresses or punctuation. */
export const fingerprintOf = (sentence: string): string =>
  sentence
    .toLowerCase()
    .replace(/https?:\S+|\P{L}+/gu, '')
    .slice(0, 80);

function tally(lists: string[][]): [string, number][] {
  const counts = new Map<string, number>();
  for (const list of lists) for (const item of new Set(list)) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}

export function contextOf({ episodes }: Feed): FeedContext {
  // The newest episodes, and an even spread of the rest: a show's routine changes over the years.
  const step = Math.max(1, Math.ceil((episodes.length - SAMPLE / 2) / (SAMPLE / 2)));
  const sample = episodes.filter((_, index) => index < SAMPLE / 2 || index % step === 0);
  const texts = sample.map(({ title, description }) => ({
    title: title.slice(0, 300),
    sentences: readNotes(description?.slice(0, 10_000) ?? null).flatMap(({ text }) => sentencesOf(text)),
  }));
  const boilerplate = tally(texts.map(({ sentences }) => sentences.map(fingerprintOf)))
    .filter(([, count]) => count >= 3)
    .map(([fingerprint]) => fingerprint);
  const everything = texts.map(({ title, sentences }) => [title, ...sentences].join('\n'));
  const terms = everything.map((text, index) => {
    const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
    const keywords = sample[index]?.keywords.map((keyword) => keyword.toLowerCase()) ?? [];
    return [...words, ...words.slice(1).map((word, at) => `${words[at]} ${word}`), ...keywords];
  });
  const shared = ([item, count]: [string, number]): [string, number] => [
    item,
    Math.round((count / Math.max(3, sample.length)) * 100) / 100,
  ];
  return {
    boilerplate,
    routine: tally(terms)
      .filter(([, count]) => count >= Math.max(4, sample.length * 0.4))
      .map(shared),
    names: tally(everything.map((text) => text.match(NAME) ?? []))
      .slice(0, MAX_NAMES)
      .map(shared),
  };
}
