// What the rest of the relay asks of feeds. The readers are loaded on first use, to keep start-up short.
import { Problem } from '../../../shared/platform/problem.ts';
import { splitCredentials, type Credentials } from '../../platform/network/credentials.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import type { Feed } from '../../understanding/feed.ts';
import { isListing } from '../feeds/identity.ts';
import { appearanceOf, keepFound, keepReading, storedFeed } from './store.ts';

const HANDOVER_MS = 30_000;

export interface Subscribed {
  id: string;
  title: string;
  /** Set for a link to one episode. */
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
  /** Its `imageUrl`, `audioUrl`s and `transcriptUrls` may hold secrets; nothing else in it does. */
  feed: Feed;
  /** What could not be read, such as a further page. */
  notices: string[];
}

/** A job follows `subscribe` within moments, and takes its reading rather than download the feed again. */
const justRead = perRelay(() => new Map<string, Pick<LoadedFeed, 'feed' | 'notices'>>());

/** Reads whatever was pasted and follows it. When it held several feeds, the others are in `more`. */
export async function subscribe(relay: Relay, input: string): Promise<Subscribed & { more: Subscribed[] }> {
  const { findFeeds } = await import('./find-feeds.ts');
  const all: Subscribed[] = [];
  for (const found of (await findFeeds(relay, input)).feeds) {
    const { details, notices, linked } = found;
    const { id, episodes } = await keepFound(relay, found, Boolean(found.listing));
    const readings = justRead(relay).set(id, { feed: { ...details, episodes }, notices });
    setTimeout(() => readings.delete(id), HANDOVER_MS).unref();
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
  const handed = justRead(relay).get(id);
  justRead(relay).delete(id);
  const read = handed ?? (await readAgain(relay, id, signal));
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
  const reading = (await readStored(relay, { ...stored, etag: null, lastModified: null }, { signal }))!;
  const episodes = await keepReading(relay, id, reading);
  if (!episodes) throw removed();
  return { feed: { ...reading.details, episodes }, notices: reading.notices };
}

/** For when no job follows `subscribe`, or a newer reading has been stored since. */
export function dropHandover(relay: Relay, id: string): void {
  justRead(relay).delete(id);
}
