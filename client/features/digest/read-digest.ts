// The digest's reads. Each goes by an index and has a limit, so Home costs the same however big the library is.
import type { Collection } from 'dexie';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import { db } from '../../common/device/database.ts';
import { halvesOfShows, spreadAcrossShows, topicBands, type TopicBand } from './picks.ts';

const DAY_MS = 86_400_000;
const DAYS = { day: 1, week: 7, month: 30 };
export type DigestWindow = keyof typeof DAYS | 'visit';

const EPISODES_SHOWN = 6;
const BANDS_SHOWN = 5;
/** How many cards are read to choose episodes from, to find a window's topics, and to find them with no window. */
const READ = { episodes: 40, topics: 300, newestTopics: 60 };

export interface Period {
  index: 'publishedAt' | 'addedAt';
  from: number;
  now: number;
}

/**
 * The window since the last visit goes by when episodes were added, since an old episode that came yesterday is news.
 */
export function periodOf(window: DigestWindow, now: number, lastVisit: number): Period {
  if (window === 'visit') return { index: 'addedAt', from: lastVisit, now };
  return { index: 'publishedAt', from: now - DAYS[window] * DAY_MS, now };
}

const iso = (time: number): string => new Date(Math.max(0, time)).toISOString();

function between(index: Period['index'], from: number, to: number): Collection<EpisodeCard, string> {
  return db.cards.where(index).between(iso(from), iso(to)).reverse();
}

/** A day's slack allows for clocks; a date beyond that is a feed's mistake, which must not lead Home for years. */
const within = ({ index, from, now }: Period): Collection<EpisodeCard, string> => between(index, from, now + DAY_MS);

async function newest(now: number, limit: number): Promise<EpisodeCard[]> {
  const dated = await between('publishedAt', 0, now + DAY_MS)
    .limit(limit)
    .toArray();
  if (dated.length === limit) return dated;
  // The index skips episodes with no date. This scan passes over fewer than `limit` that have one.
  const have = new Set(dated.map(({ id }) => id));
  const others = db.cards
    .orderBy('addedAt')
    .reverse()
    .filter(({ id }) => !have.has(id));
  return [...dated, ...(await others.limit(limit - dated.length).toArray())];
}

export interface DigestEpisodes {
  total: number;
  recent: EpisodeCard[];
  /** The newest episodes from outside the window, when the window has too few. */
  earlier: EpisodeCard[];
}

export async function readEpisodes(period: Period): Promise<DigestEpisodes> {
  const [total, inside] = await Promise.all([within(period).count(), within(period).limit(READ.episodes).toArray()]);
  const recent = spreadAcrossShows(inside, EPISODES_SHOWN);
  const room = EPISODES_SHOWN - recent.length;
  const rest = room > 0 ? await newest(period.now, READ.episodes) : [];
  const outside = rest.filter((card) => !recent.some(({ id }) => id === card.id));
  return { total, recent, earlier: spreadAcrossShows(outside, room) };
}

export interface DigestTopics {
  bands: TopicBand[];
  /** How many episodes the topics come from, and whether those are the window's or just the newest. */
  among: number;
  ofWindow: boolean;
}

export async function readTopics(period: Period): Promise<DigestTopics> {
  const { index, from, now } = period;
  const inside = await within(period).limit(READ.topics).toArray();
  if (inside.length > 0) {
    const earlierFrom = index === 'addedAt' ? 0 : from - (now - from);
    const earlier = await between(index, earlierFrom, from).limit(READ.topics).toArray();
    return { bands: topicBands(inside, { later: inside, earlier }, BANDS_SHOWN), among: inside.length, ofWindow: true };
  }
  const latest = await newest(now, READ.newestTopics);
  return { bands: topicBands(latest, halvesOfShows(latest), BANDS_SHOWN), among: latest.length, ofWindow: false };
}
