// What the rest of the relay asks of feeds. The readers are loaded on first use, to keep start-up short.
import { Problem } from '../../../shared/platform/problem.ts';
import { splitCredentials, type Credentials } from '../../platform/network/credentials.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import type { Feed } from '../../understanding/feed.ts';
import { isListing } from '../feeds/identity.ts';
import { appearanceOf, storedFeed, storeFetchedFeed, storeFoundFeed } from './store.ts';

const RECENT_FETCH_MS = 30_000;

export interface Subscribed {
  id: string;
  title: string;
  /** The keys are set for a link to one episode. */
  episodeKeys: string[] | null;
}

export interface FeedAccess {
  /** The address that the corpus knows: it has no secrets, and stays the same when the feed moves. */
  url: string;
  stackFeedId: string;
  /** Where the feed is now, with its password or token. */
  secretUrl: string;
  credentials: Credentials | undefined;
  isPrivate: boolean;
}

export interface LoadedFeed extends FeedAccess {
  /** The feed's `imageUrl`, `audioUrl`s and `transcriptUrls` may hold secrets; nothing else in it does. */
  feed: Feed;
  /** What could not be read, such as a further page. */
  notices: string[];
}

/** Feeds that `subscribe` has just fetched. A job follows within moments, and uses that fetch rather than repeat it. */
const recentFetches = perRelay(() => new Map<string, Pick<LoadedFeed, 'feed' | 'notices'>>());

/** Reads whatever was pasted and follows it. When it held several feeds, the others are in `more`. */
export async function subscribe(relay: Relay, input: string): Promise<Subscribed & { more: Subscribed[] }> {
  const { findFeeds } = await import('./find-feeds.ts');
  const all: Subscribed[] = [];
  for (const found of (await findFeeds(relay, input)).feeds) {
    const { details, notices, linked } = found;
    const { id, episodes } = await storeFoundFeed(relay, found, Boolean(found.listing));
    const fetches = recentFetches(relay).set(id, { feed: { ...details, episodes }, notices });
    setTimeout(() => fetches.delete(id), RECENT_FETCH_MS).unref();
    const episode = episodes.find((one) => isListing(one, linked));
    all.push({ id, title: details.title, episodeKeys: episode ? [episode.key] : null });
  }
  return { ...all[0]!, more: all.slice(1) };
}

export function feedAccess(relay: Pick<Relay, 'db'>, id: string): FeedAccess | null {
  const stored = storedFeed(relay, id);
  if (!stored) return null;
  const { corpusUrl, stackFeedId, secretUrl, isListed } = stored;
  const credentials = splitCredentials(secretUrl).credentials ?? undefined;
  const { isPrivate } = appearanceOf(secretUrl, Boolean(isListed));
  return { url: corpusUrl, stackFeedId, secretUrl, credentials, isPrivate };
}

const removed = (): Problem => new Problem('not-found', 'There is no such subscription. It may have been removed.');

export async function loadFeed(relay: Relay, id: string, signal?: AbortSignal): Promise<LoadedFeed> {
  const recent = recentFetches(relay).get(id);
  recentFetches(relay).delete(id);
  const read = recent ?? (await readAgain(relay, id, signal));
  const access = feedAccess(relay, id);
  if (!access) throw removed();
  return { ...access, ...read };
}

async function readAgain(
  relay: Relay,
  id: string,
  signal?: AbortSignal,
): Promise<Pick<LoadedFeed, 'feed' | 'notices'>> {
  const stored = storedFeed(relay, id);
  if (!stored) throw removed();
  const { readStored } = await import('./find-feeds.ts');
  const fetched = (await readStored(relay, { ...stored, etag: null, lastModified: null }, { signal }))!;
  const episodes = await storeFetchedFeed(relay, id, fetched);
  if (!episodes) throw removed();
  return { feed: { ...fetched.details, episodes }, notices: fetched.notices };
}

/** Drops a feed's recent fetch, for when no job follows `subscribe` or a newer fetch has been stored. */
export function dropRecentFetch(relay: Relay, id: string): void {
  recentFetches(relay).delete(id);
}
