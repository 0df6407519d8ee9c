// Fetches a whole feed, following its move to a new address and its further pages.
import { messageOf, Problem } from '../../../shared/platform/problem.ts';
import { decodeText } from '../../../shared/platform/text/decode.ts';
import { withCredentialsOf } from '../../platform/network/credentials.ts';
import { collect, guardedStream, type FetchOptions } from '../../platform/network/guarded-fetch.ts';
import type { FeedDetails } from '../../understanding/feed.ts';
import { MAX_EPISODES, parseFeed, type ListedEpisode, type ParsedFeed } from './parse-feed.ts';
import { secretsOf, withoutLogin, withoutNamedSecrets, withoutSecrets } from './secrets.ts';

/** This limit is for all of a feed's pages together, after decompression. */
const MAX_FEED_BYTES = 50 * 2 ** 20;
const MAX_PAGES = 100;
const REQUEST_MS = 30_000;
/** The timeout for a feed's new address is short, because the old feed can still be used. */
const NEW_ADDRESS_MS = 8000;

export interface Validators {
  etag: string | null;
  lastModified: string | null;
}

export interface ReadOptions extends Pick<FetchOptions, 'allowHosts' | 'signal' | 'askedBy' | 'importDir'> {
  /** No request goes on past this time, in epoch milliseconds. */
  deadline: number;
  /** New episodes are on the first page, so a check for them needs no other. */
  firstPageOnly?: boolean;
}

/** One fetched document. Addresses here and in `FetchedFeed` include their secrets. */
export interface FetchedDocument extends Validators {
  /** The address to store for later fetches. */
  address: string;
  /** The document's URL, after every redirect. */
  foundAt: string;
  isUnchanged: boolean;
  size: number;
  text: string;
  feed: ParsedFeed | null;
}

export interface FetchedFeed extends Validators {
  address: string;
  /** The addresses that moved permanently to `address`. */
  formerAddresses: string[];
  details: FeedDetails;
  episodes: ListedEpisode[];
  notices: string[];
}

export async function fetchDocument(
  address: string,
  options: ReadOptions,
  { etag, lastModified, maxBytes = MAX_FEED_BYTES }: Partial<Validators> & { maxBytes?: number } = {},
): Promise<FetchedDocument> {
  const reply = await guardedStream(address, {
    ...options,
    maxBytes,
    timeoutMs: Math.max(1, Math.min(REQUEST_MS, options.deadline - Date.now())),
    headers: {
      accept: 'application/rss+xml, application/atom+xml, application/xml;q=0.9, */*;q=0.8',
      ...(etag && { 'if-none-match': etag }),
      ...(lastModified && { 'if-modified-since': lastModified }),
    },
  });
  if (/^(audio|video)\//i.test(reply.contentType ?? '')) {
    reply.close();
    throw new Problem('not-a-feed', 'That link is to a recording, not to a podcast feed. Paste the show’s link.');
  }
  const bytes = await collect(reply.body);
  const text = decodeText(bytes, reply.contentType);
  return {
    address: withCredentialsOf(address, reply.lastingUrl),
    foundAt: withCredentialsOf(address, reply.url),
    etag: reply.headers.etag ?? null,
    lastModified: reply.headers['last-modified'] ?? null,
    isUnchanged: reply.status === 304,
    size: bytes.length,
    text,
    feed: await parseFeed(text, reply.url),
  };
}

export const isWebPage = (text: string): boolean =>
  /<(!doctype html|html|head|body|link|meta|div|p|h1)[\s>]/i.test(text.slice(0, 2 ** 14));

/** Returns a document's feed if it has episodes. Otherwise throws a problem that says what the document is. */
function feedOf({ feed, text }: FetchedDocument): ParsedFeed {
  if (feed?.episodes.length) return feed;
  if (feed?.isCutShort) throw new Problem('broken-xml', 'The feed is cut off or broken before its first episode.');
  if (feed) throw new Problem('empty-feed', 'The feed is empty: it lists no episodes yet.');
  if (!/\S/.test(text)) throw new Problem('empty-reply', 'The address answered with an empty file, not a feed.');
  if (/<opml[\s>]/i.test(text.slice(0, 2 ** 12))) {
    throw new Problem(
      'not-a-feed',
      'That is a list of shows (OPML), not a feed. Import it in Settings, Subscriptions.',
    );
  }
  if (isWebPage(text)) throw new Problem('web-page', 'That is a web page, not a podcast feed.');
  throw new Problem('not-a-feed', 'That address gives something other than an RSS or Atom feed.');
}

const comparableUrl = (address: string): string => withoutSecrets(address).replace(/^https?:|\/$/g, '');

function isMove({ address, foundAt }: FetchedDocument, target: string): boolean {
  if (address.startsWith('file:') || [address, foundAt].some((own) => comparableUrl(own) === comparableUrl(target)))
    return false;
  // A members' feed is often a copy of the public one, tag and all; following it would lose what was paid for.
  const bare = new URL(withoutLogin(address));
  const isMembers =
    withoutNamedSecrets(bare.href) !== bare.href ||
    (secretsOf(bare.href).length > 0 && bare.host === new URL(target).host);
  return !isMembers || secretsOf(target).length > 0;
}

/** Follows `itunes:new-feed-url` once, and only to a feed that works and does not point back. */
async function afterMove(old: FetchedDocument, options: ReadOptions, notices: string[]): Promise<FetchedDocument> {
  const target = old.feed?.newFeedUrl;
  if (!target || !isMove(old, target)) return old;
  try {
    const deadline = Math.min(options.deadline, Date.now() + NEW_ADDRESS_MS);
    const moved = await fetchDocument(withCredentialsOf(old.address, target), { ...options, deadline });
    const back = [moved.foundAt, feedOf(moved).newFeedUrl ?? moved.foundAt];
    return back.some((address) => comparableUrl(address) === comparableUrl(old.address)) ? old : moved;
  } catch (error) {
    options.signal?.throwIfAborted();
    notices.push(`The feed names a new address that could not be read, so the old one is kept. ${messageOf(error)}`);
    return old;
  }
}

async function allEpisodes(first: FetchedDocument, options: ReadOptions, notices: string[]): Promise<ListedEpisode[]> {
  const nameOf = ({ guid, title, audioUrl }: ListedEpisode): string => `${guid ?? audioUrl}\n${title}`;
  const visited = new Set([first.address, first.foundAt]);
  let { episodes, nextPageUrl, isCutShort } = feedOf(first);
  let maxBytes = MAX_FEED_BYTES - first.size;
  const seen = new Set(nextPageUrl ? episodes.map(nameOf) : []);
  for (let page = 2; nextPageUrl && !options.firstPageOnly; page++) {
    const address = withCredentialsOf(first.address, nextPageUrl);
    if (visited.has(address)) break;
    visited.add(address);
    try {
      if (page > MAX_PAGES || episodes.length >= MAX_EPISODES) throw new Error('The feed is over the limit of length.');
      const opened = await fetchDocument(address, options, { maxBytes });
      const feed = opened.feed ?? feedOf(opened);
      // Pages overlap when an episode comes out between two requests.
      const more = feed.episodes.filter((episode) => !seen.has(nameOf(episode)));
      for (const episode of more) seen.add(nameOf(episode));
      episodes = episodes.concat(more).slice(0, MAX_EPISODES);
      maxBytes -= opened.size;
      nextPageUrl = more.length > 0 ? feed.nextPageUrl : null;
      isCutShort ||= feed.isCutShort;
    } catch (error) {
      options.signal?.throwIfAborted();
      notices.push(`Page ${page} of the feed could not be read, so older episodes are missing. ${messageOf(error)}`);
      break;
    }
  }
  if (isCutShort) notices.push('The feed is cut off, so older episodes may be missing.');
  return episodes;
}

/** Completes a document that was fetched from `asked`. A page or a move that cannot be read becomes a notice. */
export async function readFeed(asked: string, opened: FetchedDocument, given: ReadOptions): Promise<FetchedFeed> {
  const options = { ...given, askedBy: 'publisher' as const };
  const notices: string[] = [];
  const current = await afterMove(opened, options, notices);
  const episodes = await allEpisodes(current, options, notices);
  const { title, description, author, language, imageUrl, link, people } = feedOf(current);
  const { address, etag, lastModified } = current;
  const details = { title, description, author, language, imageUrl, link, people };
  return { address, formerAddresses: [asked, opened.address], etag, lastModified, details, episodes, notices };
}
