// What the digest picks from recent episodes.
import type { EpisodeCard, Topic } from '../../../shared/contract/episodes.ts';

/** Takes the newest of each show, then the second newest of each, so that a daily show cannot crowd out the rest. */
export function spreadAcrossShows(newestFirst: EpisodeCard[], limit: number): EpisodeCard[] {
  const taken = new Map<string, number>();
  const turns = newestFirst.map((card) => {
    const turn = taken.get(card.feedId) ?? 0;
    taken.set(card.feedId, turn + 1);
    return { card, turn };
  });
  return turns
    .sort((a, b) => a.turn - b.turn)
    .slice(0, limit)
    .map(({ card }) => card);
}

type Trend = 'new' | 'rising' | 'steady' | 'falling';

export interface TopicBand {
  topic: Topic;
  episodes: number;
  shows: number;
  /** The trend is null when there is no earlier period to compare with. */
  trend: Trend | null;
}

/** A topic's share of the episodes has to move by this factor to be called a trend. */
const CLEAR_CHANGE = 1.5;

/** The episodes of two periods, for a trend to compare. */
export interface Periods {
  later: EpisodeCard[];
  earlier: EpisodeCard[];
}

/** Each show's newer and older half. Cut by date alone, a back catalogue would only compare one show with another. */
export function halvesOfShows(newestFirst: EpisodeCard[]): Periods {
  const periods: Periods = { later: [], earlier: [] };
  for (const show of new Set(newestFirst.map(({ feedId }) => feedId))) {
    const own = newestFirst.filter(({ feedId }) => feedId === show);
    periods.later.push(...own.splice(0, Math.ceil(own.length / 2)));
    periods.earlier.push(...own);
  }
  return periods;
}

/** A trend compares shares of the episodes, so that a quiet week does not make every topic fall. */
function trendOf(topic: Topic, { later, earlier }: Periods): Trend | null {
  if (earlier.length === 0) return null;
  const shareOf = (cards: EpisodeCard[]): number =>
    cards.filter(({ topics }) => topics.some(({ id }) => id === topic.id)).length / cards.length;
  const [share, earlierShare] = [shareOf(later), shareOf(earlier)];
  if (earlierShare === 0) return 'new';
  if (share >= earlierShare * CLEAR_CHANGE) return 'rising';
  return share * CLEAR_CHANGE <= earlierShare ? 'falling' : 'steady';
}

/** The leading topics of `cards`. */
export function topicBands(cards: EpisodeCard[], periods: Periods, limit: number): TopicBand[] {
  const tallies = new Map<string, { topic: Topic; episodes: number; shows: Set<string>; prominence: number }>();
  for (const { topics, feedId } of cards) {
    for (const [rank, topic] of topics.entries()) {
      const tally = tallies.get(topic.id) ?? { topic, episodes: 0, shows: new Set(), prominence: 0 };
      tally.episodes++;
      tally.shows.add(feedId);
      tally.prominence += 1 / (rank + 1);
      tallies.set(topic.id, tally);
    }
  }
  return [...tallies.values()]
    .sort((a, b) => b.episodes - a.episodes || b.shows.size - a.shows.size || b.prominence - a.prominence)
    .slice(0, limit)
    .map(({ topic, episodes, shows }) => ({ topic, episodes, shows: shows.size, trend: trendOf(topic, periods) }));
}
