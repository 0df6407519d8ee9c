// Subscriptions as stored: a record that phones see, and a row with what they may not. Only this module writes either.
import { randomUUID } from 'node:crypto';
import pLimit from 'p-limit';
import { z } from 'zod';
import type { Subscription } from '../../../shared/contract/subscriptions.ts';
import { sha256 } from '../../platform/access/secrets.ts';
import { splitCredentials } from '../../platform/network/credentials.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { parseStored } from '../../platform/storage/stored-json.ts';
import { getRecord, putRecord, removeRecord } from '../../platform/sync/records.ts';
import { feedEpisodeSchema, type FeedEpisode } from '../../understanding/feed.ts';
import { identify, type KnownEpisode } from '../feeds/identity.ts';
import type { FetchedFeed, Validators } from '../feeds/read-feed.ts';
import { secretsOf, withoutNamedSecrets, withoutSecrets } from '../feeds/secrets.ts';
import { episodeIdFor, showIdOf } from '../mirror/ids.ts';
import { stackFeedIdOf } from '../stack/feed-id.ts';

const knownEpisodesSchema = z.array(
  feedEpisodeSchema.pick({
    key: true,
    guid: true,
    title: true,
    publishedAt: true,
    durationSeconds: true,
    audioUrl: true,
  }),
);

const MAX_WAITING = 200;
const MAX_REMEMBERED = 100_000;

export interface StoredFeed extends Validators {
  id: string;
  stackFeedId: string;
  corpusUrl: string;
  secretUrl: string;
  isListed: number;
}

export function storedFeed({ db }: Pick<Relay, 'db'>, id: string): StoredFeed | undefined {
  return db.get<StoredFeed>(
    `SELECT id, stack_feed_id AS stackFeedId, corpus_url AS corpusUrl, secret_url AS secretUrl, is_listed AS isListed,
       etag, last_modified AS lastModified FROM feeds WHERE id = ?`,
    id,
  );
}

/** The episodes that have been seen in a feed, oldest first. */
export function knownEpisodes({ db }: Pick<Relay, 'db'>, id: string | undefined): KnownEpisode[] {
  const row = db.get<{ episodes: string }>('SELECT episodes FROM feeds WHERE id = ?', id ?? '');
  return parseStored(knownEpisodesSchema, row?.episodes ?? '[]', "list of a feed's episodes");
}

/** How an address is shown. One that the directory lists is public, whatever its path looks like. */
export function appearanceOf(address: string, isListed: boolean): Pick<Subscription, 'url' | 'isPrivate'> {
  const url = isListed ? withoutNamedSecrets(address) : withoutSecrets(address);
  return { url, isPrivate: isListed ? url !== address : secretsOf(address).length > 0 };
}

/**
 * The two keys under which `feed_places` finds a feed. `place` leaves out all that a renewed token may change, and
 * `address` leaves out only the password and the scheme.
 */
function lookupKeysOf(address: string): [place: string, address: string] {
  const url = new URL(address.replace(/^(?!https?:|file:)\w+:\/*/, 'http://'));
  const path = (of: URL): string => of.host + of.pathname.replace(/\/$/, '');
  return [path(new URL(withoutSecrets(url.href))).toLowerCase(), sha256(`${url.username}@${path(url)}${url.search}`)];
}

export function isFollowed({ db }: Pick<Relay, 'db'>, address: string): boolean {
  return Boolean(db.get('SELECT 1 FROM feed_places WHERE place = ? AND address = ? LIMIT 1', ...lookupKeysOf(address)));
}

/** The feed that has or had this address, or else the same show under a token that has since been renewed. */
export function findStoredFeed(
  relay: Pick<Relay, 'db'>,
  { address, formerAddresses, details, episodes }: FetchedFeed,
): StoredFeed | undefined {
  const rows = [address, ...formerAddresses]
    .map(lookupKeysOf)
    .flatMap(([place, exact]) =>
      relay.db.all<{ id: string; isExact: number }>(
        'SELECT feed_id AS id, address = ? AS isExact FROM feed_places WHERE place = ?',
        exact,
        place,
      ),
    );
  const isRenewal = ({ id }: { id: string }): boolean => {
    const stored = getRecord(relay, 'subscriptions', id);
    if (!stored?.isPrivate || stored.title !== details.title || stored.url !== withoutSecrets(address)) return false;
    const names = new Set(knownEpisodes(relay, id).map(({ guid, title }) => `${guid}\n${title}`));
    return episodes.some(({ guid, title }) => names.has(`${guid}\n${title}`));
  };
  const row = rows.find(({ isExact }) => isExact) ?? rows.find(isRenewal);
  return row && storedFeed(relay, row.id);
}

/**
 * podcast_scraper's id for the feed, so that a show is the same one on either stack. That id ignores the query, so a
 * feed whose id belongs to another, or to a show at another address, gets one made from its whole address.
 */
export function newStackFeedId(relay: Pick<Relay, 'db'>, address: string): string {
  const usual = stackFeedIdOf(splitCredentials(address).url.href);
  const whole = `sha256:${lookupKeysOf(address)[1]}`;
  const shownAt = getRecord(relay, 'shows', showIdOf(usual))?.url;
  const isAnothers = shownAt && URL.parse(withoutSecrets(shownAt))?.search !== new URL(withoutSecrets(address)).search;
  const free = (isAnothers ? [whole] : [usual, whole]).find((id) => !storedFeed(relay, showIdOf(id)));
  return free ?? `sha256:${sha256(randomUUID())}`;
}

function insertFeed(relay: Pick<Relay, 'db'>, address: string, isListed: boolean): StoredFeed {
  const stackFeedId = newStackFeedId(relay, address);
  const id = showIdOf(stackFeedId);
  const sql = 'INSERT INTO feeds (id, stack_feed_id, corpus_url, secret_url, is_listed) VALUES (?, ?, ?, ?, ?)';
  relay.db.run(sql, id, stackFeedId, appearanceOf(address, isListed).url, address, Number(isListed));
  return storedFeed(relay, id)!;
}

/** The unseen episodes that are no older than any seen before. A back catalogue that appears does not count as new. */
function newEpisodesIn(episodes: FeedEpisode[], known: KnownEpisode[]): FeedEpisode[] {
  const now = Date.now();
  const keys = new Set(known.map(({ key }) => key));
  const times = known.map(({ publishedAt }) => Date.parse(publishedAt ?? '')).filter((time) => time <= now);
  const newest = times.reduce((a, b) => Math.max(a, b), -Infinity);
  const firstKnown = episodes.findIndex(({ key }) => keys.has(key));
  return episodes.filter(
    ({ key, publishedAt }, index) =>
      !keys.has(key) && (publishedAt ? Date.parse(publishedAt) >= newest : firstKnown < 0 || index < firstKnown),
  );
}

function writeFetchedFeed(
  relay: Pick<Relay, 'db' | 'signals'>,
  feed: StoredFeed,
  fetched: FetchedFeed,
  episodes: FeedEpisode[],
  known: KnownEpisode[],
): void {
  const { id, stackFeedId } = feed;
  const { address, etag, lastModified } = fetched;
  const remembered = new Map(known.map((episode) => [episode.key, episode]));
  for (const { key, guid, title, publishedAt, durationSeconds, audioUrl } of episodes.toReversed()) {
    remembered.set(key, { key, guid, title, publishedAt, durationSeconds, audioUrl });
  }
  const json = JSON.stringify([...remembered.values()].slice(-MAX_REMEMBERED));
  const sql = 'UPDATE feeds SET secret_url = ?, etag = ?, last_modified = ?, episodes = ? WHERE id = ?';
  relay.db.run(sql, address, etag, lastModified, json, id);
  for (const place of [address, ...fetched.formerAddresses].map(lookupKeysOf)) {
    relay.db.run('INSERT OR IGNORE INTO feed_places (place, address, feed_id) VALUES (?, ?, ?)', ...place, id);
  }
  const before = getRecord(relay, 'subscriptions', id);
  const listed = new Set(episodes.map(({ key }) => key));
  const news = before ? newEpisodesIn(episodes, known).slice(0, MAX_WAITING) : [];
  const waiting = [
    ...news.map(({ key }) => ({ key, id: episodeIdFor(stackFeedId, key), tried: false })),
    ...(before?.waiting ?? []).filter(({ key }) => listed.has(key)),
  ];
  putRecord(relay, 'subscriptions', {
    id,
    ...appearanceOf(address, Boolean(feed.isListed)),
    title: fetched.details.title,
    paused: before?.paused ?? false,
    adding: before?.adding ?? 'free',
    checkedAt: new Date().toISOString(),
    failures: 0,
    error: null,
    notice: fetched.notices.join(' ') || null,
    waiting: waiting.slice(0, MAX_WAITING),
  });
}

/** Matching episodes takes several turns of the event loop, during which no other fetch may be stored. */
const oneAtATime = perRelay(() => pLimit(1));

/** Stores a fetch of the feed `id`, and returns its episodes, or null if the feed has been removed. */
export function storeFetchedFeed(relay: Relay, id: string, fetched: FetchedFeed): Promise<FeedEpisode[] | null> {
  return oneAtATime(relay)(async () => {
    const known = knownEpisodes(relay, id);
    const episodes = await identify(fetched.episodes, known);
    const feed = storedFeed(relay, id);
    if (feed) relay.db.transaction(() => writeFetchedFeed(relay, feed, fetched, episodes, known));
    return feed ? episodes : null;
  });
}

/** Stores a fetched feed under the subscription that it belongs to, which is made if there is none. */
export function storeFoundFeed(
  relay: Relay,
  fetched: FetchedFeed,
  isListed: boolean,
): Promise<{ id: string; episodes: FeedEpisode[] }> {
  return oneAtATime(relay)(async () => {
    const earlier = findStoredFeed(relay, fetched)?.id;
    const known = knownEpisodes(relay, earlier);
    const episodes = await identify(fetched.episodes, known);
    return relay.db.transaction(() => {
      const feed = storedFeed(relay, earlier ?? '') ?? insertFeed(relay, fetched.address, isListed);
      writeFetchedFeed(relay, feed, fetched, episodes, known);
      return { id: feed.id, episodes };
    });
  });
}

/** Does nothing for a subscription that has been removed. */
export function changeSubscription(
  relay: Pick<Relay, 'db' | 'signals'>,
  id: string,
  change: Partial<Subscription>,
): Subscription | null {
  const before = getRecord(relay, 'subscriptions', id);
  const after = before && { ...before, ...change };
  if (after) putRecord(relay, 'subscriptions', after);
  return after;
}

export function forgetFeed(relay: Pick<Relay, 'db' | 'signals'>, id: string): void {
  relay.db.transaction(() => {
    relay.db.run('DELETE FROM feeds WHERE id = ?', id);
    removeRecord(relay, 'subscriptions', id);
  });
}
