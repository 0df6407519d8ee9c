// Finds the feeds that pasted text or a subscription stands for. Nothing is stored.
import pLimit from 'p-limit';
import type { Login } from '../../../shared/contract/previews.ts';
import { linksIn, MAX_LINKS, siteOf } from '../../../shared/corpus/feeds/pasted.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { found } from '../../platform/http/route.ts';
import { withCredentialsOf } from '../../platform/network/credentials.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { appleLinkOf, lookUp, type AppleLink, type DirectoryEntry } from '../feeds/directory.ts';
import { feedLinksOn } from '../feeds/page-links.ts';
import type { ListedEpisode } from '../feeds/parse-feed.ts';
import {
  fetchDocument,
  isWebPage,
  readFeed,
  type FetchedDocument,
  type FetchedFeed,
  type ReadOptions,
} from '../feeds/read-feed.ts';
import { hideSecrets, secretsOf } from '../feeds/secrets.ts';
import { isSealed, unseal } from './seal.ts';
import { storedFeed, type StoredFeed } from './store.ts';

const WHOLE_READ_MS = 60_000;
const LINKS_AT_ONCE = 4;

const WITHOUT_FEEDS: [link: RegExp, service: string][] = [
  [/^spotify:|^\w+:\/\/((open|play)\.spotify\.com|spotify\.link|spoti\.fi)\//i, 'Spotify'],
  [/^\w+:\/\/(((www|m|music)\.)?youtube\.com\/(?!feeds\/)|youtu\.be\/)/i, 'YouTube'],
  [/^\w+:\/\/music\.amazon\.[a-z.]{2,6}\//i, 'Amazon Music'],
  [/^\w+:\/\/(www\.)?audible\.[a-z.]{2,6}\//i, 'Audible'],
  [/^\w+:\/\/((www|link)\.)?deezer\.com\//i, 'Deezer'],
];

export interface FoundFeed extends FetchedFeed {
  /** The listing is set when the directory gave the address, which is then known to be public. */
  listing?: AppleLink;
  /** The one episode that the link was to. */
  linked?: ListedEpisode;
}

export interface Findings {
  feeds: [FoundFeed, ...FoundFeed[]];
  failures: { site: string; problem: Problem }[];
}

function readOptionsOf({ settings, stopping }: Pick<Relay, 'settings' | 'stopping'>, signal = stopping): ReadOptions {
  return {
    allowHosts: settings.EARSHOT_ALLOW_HOSTS,
    importDir: settings.EARSHOT_IMPORT_DIR,
    askedBy: 'operator',
    deadline: Date.now() + WHOLE_READ_MS,
    signal,
  };
}

/** Publishers repeat a private feed's token in guids, links and notes. It stays only where a fetch needs it. */
function scrubbed<Read extends FetchedFeed>(fetched: Read, isListed: boolean): Read {
  const addresses = isListed ? [] : [fetched.address, ...fetched.formerAddresses];
  const secrets = [...new Set(addresses.flatMap(secretsOf))];
  if (secrets.length === 0) return fetched;
  const hide = <Text extends string | null>(text: Text): Text => (text && hideSecrets(text, secrets)) as Text;
  for (const part of [fetched.details, ...fetched.episodes]) {
    Object.assign(part, { title: hide(part.title), description: hide(part.description), link: hide(part.link) });
    if ('guid' in part) part.guid = hide(part.guid);
  }
  return fetched;
}

function episodeListedAs(entry: DirectoryEntry | undefined, episodes: ListedEpisode[]): ListedEpisode | undefined {
  return (
    entry &&
    (episodes.find(({ guid }) => guid === entry.episodeGuid) ??
      episodes.find(({ audioUrl }) => audioUrl === entry.episodeUrl) ??
      episodes.find(({ title }) => title === entry.trackName))
  );
}

async function fromDirectory(
  relay: Pick<Relay, 'settings' | 'stopping'>,
  listing: AppleLink,
  given: ReadOptions,
): Promise<FoundFeed> {
  const { feedUrl, episode } = await lookUp(relay, listing);
  const options = { ...given, askedBy: 'publisher' as const };
  const fetched = await readFeed(feedUrl, await fetchDocument(feedUrl, options), options);
  const linked = episodeListedAs(episode, fetched.episodes);
  if (listing.episodeId && !linked) fetched.notices.push('The linked episode was not found, so this is its show.');
  return { ...fetched, listing, linked };
}

/** A site's other feeds are its blog and its comments, so the first that has audio is the show's. */
async function fromPage(
  relay: Pick<Relay, 'settings' | 'stopping'>,
  page: FetchedDocument,
  given: ReadOptions,
): Promise<FoundFeed> {
  const options = { ...given, askedBy: 'publisher' as const };
  let why = 'That is a web page with no podcast feed on it. Look there for an RSS link, or search for the show.';
  for (const link of await feedLinksOn(page.text, page.foundAt)) {
    try {
      const listing = appleLinkOf(link);
      if (listing) return await fromDirectory(relay, { ...listing, episodeId: null }, options);
      const address = withCredentialsOf(page.foundAt, link);
      const opened = await fetchDocument(address, options);
      if (opened.feed?.episodes.some(({ audioUrl }) => audioUrl)) return await readFeed(address, opened, options);
      if (opened.feed) why = 'That is a web page, and no feed on it has any audio. Try searching for the show.';
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      why = `That is a web page, and the feed that it names could not be read. ${error.message}`;
    }
  }
  throw new Problem('web-page', why);
}

async function findOne(
  relay: Pick<Relay, 'settings' | 'stopping'>,
  link: string,
  options: ReadOptions,
): Promise<FoundFeed> {
  const service = WITHOUT_FEEDS.find(([pattern]) => pattern.test(link))?.[1];
  if (service) {
    const detail = `${service} links have no public feed. Most shows there are in the Apple Podcasts directory too: search for it by name.`;
    throw new Problem('no-public-feed', detail);
  }
  const listing = appleLinkOf(link);
  if (listing) return fromDirectory(relay, listing, options);
  const opened = await fetchDocument(link, options);
  if (opened.feed || !isWebPage(opened.text)) return readFeed(link, opened, options);
  // A short link may lead to the directory.
  const target = appleLinkOf(opened.foundAt);
  return target ? fromDirectory(relay, target, options) : fromPage(relay, opened, options);
}

/** A phone knows a private feed only by its sealed address, or by its show's id once it is followed. */
function addressOf(relay: Pick<Relay, 'db'>, link: string): string {
  if (link.startsWith('show:')) return found(storedFeed(relay, link), 'subscription').secretUrl;
  return isSealed(link) ? unseal(relay, link) : link;
}

function withLogin(link: string, login: Login | undefined): string {
  const pair = login && `${encodeURIComponent(login.user)}:${encodeURIComponent(login.password)}`;
  return pair ? link.replace(/^(\w+:\/\/)(?:[^/]*@)?/, (_, scheme: string) => `${scheme}${pair}@`) : link;
}

/** Throws the first link's failure when no link gives a feed. `login` is for a single link. */
export async function findFeeds(relay: Relay, input: string, login?: Login): Promise<Findings> {
  const links = linksIn(input).map((link) => addressOf(relay, link));
  if (links.length === 0) {
    const detail = 'That is not a link. Paste the address of a feed or a show, or search the directory by name.';
    throw new Problem('not-a-link', detail);
  }
  if (links.length > (login ? 1 : MAX_LINKS)) {
    const detail = login ? 'Give a password with one link only.' : `Paste at most ${MAX_LINKS} links at once.`;
    throw new Problem('too-many-links', detail);
  }
  const [limit, options] = [pLimit(LINKS_AT_ONCE), readOptionsOf(relay)];
  const results = await Promise.allSettled(links.map((link) => limit(findOne, relay, withLogin(link, login), options)));
  const feeds = new Map<string, FoundFeed>();
  const failures: Findings['failures'] = [];
  for (const [index, result] of results.entries()) {
    if (result.status === 'fulfilled') {
      const { value } = result;
      if (!feeds.has(value.address)) feeds.set(value.address, scrubbed(value, Boolean(value.listing)));
    } else if (result.reason instanceof Problem) failures.push({ site: siteOf(links[index]!), problem: result.reason });
    else throw result.reason;
  }
  const [first, ...rest] = feeds.values();
  if (!first) throw failures[0]!.problem;
  return { feeds: [first, ...rest], failures };
}

/**
 * Fetches a subscription's feed. Returns null when the publisher says that nothing has changed since the stored
 * validators.
 */
export async function readStored(
  relay: Pick<Relay, 'settings' | 'stopping'>,
  stored: StoredFeed,
  { signal, firstPageOnly }: Pick<ReadOptions, 'signal' | 'firstPageOnly'>,
): Promise<FetchedFeed | null> {
  const options = { ...readOptionsOf(relay, signal), firstPageOnly };
  const opened = await fetchDocument(stored.secretUrl, options, stored);
  const wasConditional = Boolean(stored.etag ?? stored.lastModified);
  if (opened.isUnchanged && wasConditional) {
    // An unchanged feed may still have moved, and only a full fetch stores the move.
    if (opened.address === stored.secretUrl) return null;
    return readStored(relay, { ...stored, etag: null, lastModified: null }, options);
  }
  return scrubbed(await readFeed(stored.secretUrl, opened, options), Boolean(stored.isListed));
}
