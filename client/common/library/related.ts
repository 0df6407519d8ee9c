// Relates subjects to each other, using only episodes' cards.
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';

export interface Mention {
  id: string;
  label: string;
}

type Mentioning = Pick<EpisodeCard, 'topics' | 'people' | 'organisations'>;

/** An episode's topics, people and organisations. */
export function mentionsOf({ topics, people, organisations }: Mentioning): Mention[] {
  return [...topics, ...[...people, ...organisations].map(({ id, name }) => ({ id, label: name }))];
}

/** What the episodes mention, most often first. */
export function commonMentions(cards: Mentioning[]): (Mention & { episodes: number })[] {
  const tallies = new Map<string, Mention & { episodes: number }>();
  for (const card of cards) {
    for (const mention of mentionsOf(card)) {
      const tally = tallies.get(mention.id) ?? { ...mention, episodes: 0 };
      tally.episodes++;
      tallies.set(mention.id, tally);
    }
  }
  return [...tallies.values()].sort((a, b) => b.episodes - a.episodes);
}

/** The episodes that share most with this one. What is rare counts for more, and a shared host for nothing. */
export function similarEpisodes(
  episode: Mentioning & { id: string },
  cards: EpisodeCard[],
  limit: number,
): { card: EpisodeCard; shared: Mention[] }[] {
  const own = new Set(mentionsOf(episode).map(({ id }) => id));
  for (const { id, role } of episode.people) if (role === 'host') own.delete(id);
  const candidates = cards
    .map((card) => ({ card, shared: mentionsOf(card).filter(({ id }) => own.has(id)) }))
    .filter(({ card, shared }) => shared.length > 0 && card.id !== episode.id);
  const counts = new Map<string, number>();
  for (const { shared } of candidates) for (const { id } of shared) counts.set(id, (counts.get(id) ?? 0) + 1);
  const rarity = ({ id }: Mention): number => Math.log(cards.length / (counts.get(id) ?? 1));
  return candidates
    .map((candidate) => ({ ...candidate, score: candidate.shared.reduce((sum, each) => sum + rarity(each), 0) }))
    .sort((a, b) => b.score - a.score)
    .slice(0, limit)
    .map(({ card, shared }) => ({ card, shared: shared.sort((a, b) => rarity(b) - rarity(a)) }));
}

export interface TimeBucket {
  /** The first day of a month, quarter or run of years. */
  from: string;
  episodes: number;
}

/** Episodes over time, in at most `limit` equal stretches of whole months. Those with no date are left out. */
export function overTime(cards: EpisodeCard[], limit: number): { months: number; stretches: TimeBucket[] } {
  const dates = cards.flatMap(({ publishedAt }) => (publishedAt ? [new Date(publishedAt)] : []));
  const numbers = dates.map((date) => date.getUTCFullYear() * 12 + date.getUTCMonth()).sort((a, b) => a - b);
  const [first, last] = [numbers[0], numbers.at(-1)];
  if (first === undefined || last === undefined) return { months: 1, stretches: [] };
  const countAt = (months: number): number => Math.floor(last / months) - Math.floor(first / months) + 1;
  let months = [1, 3].find((size) => countAt(size) <= limit) ?? 12;
  while (countAt(months) > limit) months *= 2;
  const stretches = Array.from({ length: countAt(months) }, (_, index) => {
    const start = (Math.floor(first / months) + index) * months;
    const episodes = numbers.filter((number) => number >= start && number < start + months).length;
    return { from: new Date(Date.UTC(Math.floor(start / 12), start % 12)).toISOString(), episodes };
  });
  return { months, stretches };
}
