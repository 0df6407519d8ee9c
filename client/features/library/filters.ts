// Which episodes the library lists, and in what order. Every choice is a parameter of its address.
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import { foldText } from '../../../shared/platform/text/fold.ts';

export interface Filters {
  title?: string;
  show?: string;
  /** A topic's id, or words in a topic's name. */
  topic?: string;
  /** Days, as `2026-01-31`, in the device's time zone. Both are included. */
  from?: string;
  to?: string;
  coverage?: string;
  sort?: string;
}

interface Choice<Rule> {
  words: string;
  rule: Rule;
}

export const COVERAGES = new Map<string, Choice<(card: EpisodeCard) => boolean>>([
  ['grounded', { words: 'With grounded insights', rule: (card) => card.groundedCount > 0 }],
  ['transcript', { words: 'From a transcript', rule: (card) => card.source !== 'show-notes' }],
  ['show-notes', { words: 'From show notes only', rule: (card) => card.source === 'show-notes' }],
  ['no-insights', { words: 'Missing insights', rule: (card) => !card.hasGi || card.insightCount === 0 }],
  ['no-graph', { words: 'Missing topics and people', rule: (card) => !card.hasKg }],
]);

const byName = new Intl.Collator(undefined, { numeric: true }).compare;

/** A comparator that puts episodes without the value last, in either direction. */
function by(valueOf: (card: EpisodeCard) => string | number | null, direction: 1 | -1) {
  return (a: EpisodeCard, b: EpisodeCard): number => {
    const [first, second] = [valueOf(a), valueOf(b)];
    if (first === null || second === null) return Number(first === null) - Number(second === null);
    return first === second ? 0 : first < second ? -direction : direction;
  };
}

export const SORTS = new Map<string, Choice<(a: EpisodeCard, b: EpisodeCard) => number>>([
  ['', { words: 'Newest first', rule: by((card) => card.publishedAt, -1) }],
  ['oldest', { words: 'Oldest first', rule: by((card) => card.publishedAt, 1) }],
  ['added', { words: 'Recently added', rule: by((card) => card.addedAt, -1) }],
  ['title', { words: 'By title', rule: (a, b) => byName(a.title, b.title) }],
  ['insights', { words: 'Most insights', rule: by((card) => card.insightCount, -1) }],
  ['longest', { words: 'Longest first', rule: by((card) => card.durationSeconds, -1) }],
  ['shortest', { words: 'Shortest first', rule: by((card) => card.durationSeconds, 1) }],
]);

/** A test of whether a text has every word that was typed. */
export function hasWords(typed = ''): (text: string) => boolean {
  const words = foldText(typed).split(/\s+/).filter(Boolean);
  if (words.length === 0) return () => true;
  return (text) => {
    const folded = foldText(text);
    return words.every((word) => folded.includes(word));
  };
}

/** A day and time as ISO 8601, or null when `day` is not a day. */
export function momentOf(day: string | undefined, time = '00:00:00'): string | null {
  const moment = new Date(`${day}T${time}`);
  return Number.isNaN(moment.getTime()) ? null : moment.toISOString();
}

/** Filters and sorts cards. An invalid filter value, as from a mistyped URL, is ignored. */
export function filterCards(cards: EpisodeCard[], filters: Filters): EpisodeCard[] {
  const { show, topic } = filters;
  const [from, to] = [momentOf(filters.from), momentOf(filters.to, '23:59:59.999')];
  const [inTitle, inTopic] = [hasWords(filters.title), hasWords(topic)];
  const isCovered = COVERAGES.get(filters.coverage ?? '')?.rule;
  const order = (SORTS.get(filters.sort ?? '') ?? SORTS.get(''))?.rule;
  const passes = (card: EpisodeCard): boolean =>
    (!show || card.feedId === show) &&
    (!from || (card.publishedAt !== null && card.publishedAt >= from)) &&
    (!to || (card.publishedAt !== null && card.publishedAt <= to)) &&
    (!isCovered || isCovered(card)) &&
    (!topic || card.topics.some(({ id, label }) => id === topic || inTopic(label))) &&
    inTitle(card.title);
  return cards.filter(passes).sort(order);
}
