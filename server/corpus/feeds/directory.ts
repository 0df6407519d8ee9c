// Apple's podcast directory: from a link to its feed, and from words to shows.
import { z } from 'zod';
import { messageOf, Problem } from '../../../shared/platform/problem.ts';
import { guardedFetch } from '../../platform/network/guarded-fetch.ts';
import type { Relay } from '../../platform/relay/relay.ts';

const MAX_REPLY_BYTES = 5 * 2 ** 20;
const TIMEOUT_MS = 15_000;

const words = z.string().optional().catch(undefined);
const amount = z.coerce.number().optional().catch(undefined);
const entry = z.object({
  wrapperType: words,
  collectionId: amount,
  trackId: amount,
  collectionName: words,
  trackName: words,
  artistName: words,
  trackCount: amount,
  feedUrl: words,
  artworkUrl100: words,
  artworkUrl600: words,
  episodeGuid: words,
  episodeUrl: words,
});
export type DirectoryEntry = z.infer<typeof entry>;
const reply = z.object({ results: z.array(entry) });

export interface AppleLink {
  showId: string;
  episodeId: string | null;
  country: string | null;
}

export function appleLinkOf(link: string): AppleLink | null {
  const url = URL.parse(link.replace(/^[^:]+:/, 'https:'));
  if (!url || !/^(geo\.|embed\.)?(podcasts|itunes)\.apple\.com$/.test(url.hostname)) return null;
  const showId = /\/(?:id|podcast\/)(\d+)\/?$/.exec(url.pathname)?.[1] ?? /[?&]id=(\d+)/.exec(url.search)?.[1];
  if (!showId) return null;
  return {
    showId,
    episodeId: /[?&]i=(\d+)/.exec(url.search)?.[1] ?? null,
    country: /^\/([a-z]{2})\//.exec(url.pathname)?.[1] ?? null,
  };
}

export function formatAppleLink({ showId, episodeId, country }: AppleLink): string {
  const store = country ? `/${country}` : '';
  return `https://podcasts.apple.com${store}/podcast/id${showId}${episodeId ? `?i=${episodeId}` : ''}`;
}

async function ask(
  relay: Pick<Relay, 'settings' | 'stopping'>,
  path: string,
  query: Record<string, string>,
): Promise<DirectoryEntry[]> {
  const { EARSHOT_DIRECTORY_URL: own, EARSHOT_ALLOW_HOSTS: listed } = relay.settings;
  const url = `${own ?? 'https://itunes.apple.com'}${path}?${new URLSearchParams(query).toString()}`;
  const allowHosts = own ? [new URL(own).host, ...listed] : listed;
  const options = { allowHosts, maxBytes: MAX_REPLY_BYTES, timeoutMs: TIMEOUT_MS, signal: relay.stopping };
  const failed = (why: string): Problem => new Problem('directory-failed', `The Apple Podcasts directory ${why}`);
  const { bytes } = await guardedFetch(url, options).catch((error: unknown) => {
    const isBusy = error instanceof Problem && [403, 429].includes(Number(error.extra.httpStatus));
    throw failed(isBusy ? 'is being asked too often. Try again in a minute.' : `failed. ${messageOf(error)}`);
  });
  try {
    // The directory labels its JSON as JavaScript, so the content type is ignored.
    return reply.parse(JSON.parse(new TextDecoder().decode(bytes))).results;
  } catch {
    throw failed('gave an answer that cannot be read.');
  }
}

export async function lookUp(
  relay: Pick<Relay, 'settings' | 'stopping'>,
  { showId, episodeId, country }: AppleLink,
): Promise<{ feedUrl: string; episode: DirectoryEntry | undefined }> {
  const results = await ask(relay, '/lookup', {
    id: showId,
    ...(country && { country }),
    ...(episodeId && { entity: 'podcastEpisode', limit: '200' }),
  });
  const [show] = results;
  if (!show) throw new Problem('not-in-directory', 'Apple Podcasts has no show at that link.');
  if (!show.feedUrl) {
    const detail = 'Apple Podcasts lists no public feed for this show, which may be for its subscribers only.';
    throw new Problem('no-public-feed', detail);
  }
  const episodes = results.filter(({ wrapperType }) => wrapperType === 'podcastEpisode');
  return { feedUrl: show.feedUrl, episode: episodes.find(({ trackId }) => String(trackId) === episodeId) };
}

export function searchDirectory(relay: Pick<Relay, 'settings' | 'stopping'>, term: string): Promise<DirectoryEntry[]> {
  return ask(relay, '/search', { media: 'podcast', entity: 'podcast', limit: '25', term });
}
