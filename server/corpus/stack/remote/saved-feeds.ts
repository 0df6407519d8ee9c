// The stack's own list of feeds. A PUT replaces all of it and has no version check, so each change reads the list just
// before it writes, one at a time, and touches one entry.
import pLimit from 'p-limit';
import type { FeedLimits, SavedFeed } from '../../../../shared/contract/remote-stack.ts';
import { Problem } from '../../../../shared/platform/problem.ts';
import { sha256 } from '../../../platform/access/secrets.ts';
import { found } from '../../../platform/http/route.ts';
import { perRelay, type Relay } from '../../../platform/relay/relay.ts';
import { withoutSecrets } from '../../feeds/secrets.ts';
import { showTitleAt } from './aliases.ts';
import { call } from './calls.ts';
import { corpusLocation } from './corpus-location.ts';
import { feedsReply, type FeedEntry } from './replies.ts';

const writeQueueOf = perRelay(() => pLimit(1));

const urlOf = (entry: FeedEntry): string => (typeof entry === 'string' ? entry : entry.url);
const idOf = (entry: FeedEntry): string => sha256(urlOf(entry)).slice(0, 16);

function describe(relay: Pick<Relay, 'db'>, entries: FeedEntry[]): SavedFeed[] {
  return entries.map((entry) => {
    const { url, max_episodes, episode_order, ...others } =
      typeof entry === 'string' ? ({ url: entry } as Exclude<FeedEntry, string>) : entry;
    return {
      id: idOf(entry),
      url: withoutSecrets(url),
      title: showTitleAt(relay, url),
      maxEpisodes: typeof max_episodes === 'number' ? max_episodes : null,
      order: episode_order === 'oldest' || episode_order === 'newest' ? episode_order : null,
      otherOverrides: Object.keys(others),
    };
  });
}

async function read(relay: Relay, path: string): Promise<FeedEntry[]> {
  return (await call(relay, { route: '/api/feeds', query: { path } }, feedsReply)).feeds;
}

export async function listSavedFeeds(relay: Relay): Promise<SavedFeed[]> {
  return describe(relay, await read(relay, corpusLocation(relay).path));
}

function change(relay: Relay, edit: (entries: FeedEntry[]) => FeedEntry[]): Promise<SavedFeed[]> {
  const { path } = corpusLocation(relay);
  return writeQueueOf(relay)(async () => {
    const body = { feeds: edit(await read(relay, path)) };
    return describe(
      relay,
      (await call(relay, { method: 'PUT', route: '/api/feeds', query: { path }, body }, feedsReply)).feeds,
    );
  });
}

export async function addSavedFeed(relay: Relay, input: string): Promise<SavedFeed[]> {
  const { findFeeds } = await import('../../subscriptions/find-feeds.ts');
  // The stack saves any address unread, so the relay reads it first, through its guarded fetcher.
  const urls = (await findFeeds(relay, input)).feeds.map(({ address }) => address);
  if (urls.some((url) => !/^https?:/i.test(url))) {
    throw new Problem('local-feed', 'The stack fetches feeds itself, so it cannot read one from a file.');
  }
  return change(relay, (entries) => [...entries, ...urls.filter((url) => !entries.map(urlOf).includes(url))]);
}

export function removeSavedFeed(relay: Relay, id: string): Promise<SavedFeed[]> {
  return change(relay, (entries) => entries.filter((entry) => idOf(entry) !== id));
}

/** There is no limit by date: the stack accepts `episode_since` on a feed, and then fails every job. */
export function limitSavedFeed(
  relay: Relay,
  id: string,
  { maxEpisodes, order }: Partial<FeedLimits>,
): Promise<SavedFeed[]> {
  return change(relay, (entries) => {
    const entry = found(
      entries.find((each) => idOf(each) === id),
      'saved feed',
    );
    const changed: Exclude<FeedEntry, string> = typeof entry === 'string' ? { url: entry } : { ...entry };
    if (maxEpisodes !== undefined) changed.max_episodes = maxEpisodes ?? undefined;
    if (order !== undefined) changed.episode_order = order ?? undefined;
    return entries.map((each) => (each === entry ? changed : each));
  });
}
