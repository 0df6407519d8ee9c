// What a feed holds and what adding it would do, before anything is stored.
import type { Choice, DirectoryShow, FeedPreview, Login, Previews } from '../../../shared/contract/previews.ts';
import { newestFirst } from '../../../shared/corpus/feeds/order.ts';
import { withCredentialsOf } from '../../platform/network/credentials.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { getRecord } from '../../platform/sync/records.ts';
import type { FeedEpisode } from '../../understanding/feed.ts';
import { formatAppleLink, searchDirectory } from '../feeds/directory.ts';
import { htmlToText } from '../feeds/html-text.ts';
import { identify, isListing } from '../feeds/identity.ts';
import { hideSecrets, secretsOf, withoutLogin, withoutSecrets } from '../feeds/secrets.ts';
import { timeSlicer } from '../feeds/time-slicer.ts';
import { episodeIdFor, showIdOf } from '../mirror/ids.ts';
import { entryOf } from '../mirror/lookup.ts';
import { estimateOf, listeningEstimateOf } from './estimate.ts';
import { findFeeds, type FoundFeed } from './find-feeds.ts';
import { inputFor, seal } from './seal.ts';
import { appearanceOf, findStoredFeed, knownEpisodes, newStackFeedId, type StoredFeed } from './store.ts';

const AMOUNTS = [1, 5, 20, 100];
const ABOUT_LENGTH = 400;

/** The content security policy lets a page show only the relay's own pictures. */
const coverPath = (relay: Pick<Relay, 'db'>, url: string | null | undefined): string | null =>
  url ? `/api/previews/cover?of=${seal(relay, url)}` : null;

async function choicesOf(
  relay: Relay,
  found: FoundFeed,
  stored: StoredFeed | undefined,
  input: string,
): Promise<Choice[]> {
  const { listing, linked } = found;
  const stackFeedId = stored?.stackFeedId ?? newStackFeedId(relay, found.address);
  const episodes = newestFirst(await identify(found.episodes, knownEpisodes(relay, stored?.id)));
  const held = new Set<FeedEpisode>();
  const slicer = timeSlicer();
  for (const episode of getRecord(relay, 'shows', showIdOf(stackFeedId)) ? episodes : []) {
    if (entryOf(relay, episodeIdFor(stackFeedId, episode.key))) held.add(episode);
    if (slicer.isDue()) await slicer.pause();
  }
  const choice = (kind: Choice['kind'], chosen: FeedEpisode[], given = input): Choice => {
    const fresh = chosen.filter((episode) => !held.has(episode));
    const withTranscript = fresh.filter(({ transcriptUrls }) => transcriptUrls.length > 0).length;
    const estimateUsd = fresh.length > 0 ? estimateOf(relay, fresh) : 0;
    const listening = listeningEstimateOf(relay, fresh);
    return {
      kind,
      input: given,
      maxEpisodes: chosen.length,
      fresh: fresh.length,
      withTranscript,
      estimateUsd,
      listening,
    };
  };
  const one = episodes.filter((episode) => isListing(episode, linked)).slice(0, 1);
  return [
    ...(listing && one.length > 0 ? [choice('linked', one, formatAppleLink(listing))] : []),
    ...AMOUNTS.filter((amount) => amount < episodes.length).map((amount) =>
      choice('newest', episodes.slice(0, amount)),
    ),
    choice('all', episodes),
  ];
}

async function shownEpisodes({ address, episodes }: FoundFeed, isPrivate: boolean): Promise<FeedPreview['episodes']> {
  const secrets = secretsOf(address);
  const show = (url: string): string => (isPrivate ? hideSecrets(withoutSecrets(url), secrets) : withoutLogin(url));
  const [shown, slicer] = [[] as FeedPreview['episodes'], timeSlicer()];
  for (const { guid, title, publishedAt, durationSeconds, audioUrl, transcriptUrls } of episodes) {
    const links = { audioUrl: audioUrl && show(audioUrl), transcriptUrls: transcriptUrls.map(show) };
    shown.push({ guid, title, publishedAt, durationSeconds, ...links });
    if (slicer.isDue()) await slicer.pause();
  }
  return shown;
}

async function previewOf(relay: Relay, found: FoundFeed): Promise<FeedPreview> {
  const { address, details, listing, linked, notices } = found;
  const stored = findStoredFeed(relay, found);
  const { url, isPrivate } = appearanceOf(address, Boolean(listing ?? stored?.isListed));
  // A feed that moved is started from where it was asked for, so that a subscription there is recognised.
  const [asked = address] = found.formerAddresses;
  const input = listing ? formatAppleLink({ ...listing, episodeId: null }) : inputFor(relay, asked);
  const { adding = 'free', paused = false } = (stored && getRecord(relay, 'subscriptions', stored.id)) ?? {};
  return {
    url,
    title: details.title,
    author: details.author,
    about: details.description && htmlToText(details.description.slice(0, 10_000)).slice(0, ABOUT_LENGTH),
    coverUrl: coverPath(relay, details.imageUrl && withCredentialsOf(address, details.imageUrl)),
    isPrivate,
    episodes: await shownEpisodes(found, isPrivate),
    linkedEpisode: linked?.title ?? null,
    choices: await choicesOf(relay, found, stored, input),
    adding: paused || relay.settings.EARSHOT_REFRESH_MINUTES === 0 ? null : adding,
    notices,
  };
}

export async function preview(relay: Relay, input: string, login?: Login): Promise<Previews> {
  const { feeds, failures } = await findFeeds(relay, input, login);
  return {
    feeds: await Promise.all(feeds.map((found) => previewOf(relay, found))),
    failures: failures.map(({ site, problem }) => ({ site, code: problem.code, detail: problem.message })),
  };
}

export async function showsNamed(
  relay: Pick<Relay, 'db' | 'settings' | 'stopping'>,
  term: string,
): Promise<DirectoryShow[]> {
  return (await searchDirectory(relay, term)).map(({ collectionId, feedUrl, ...show }) => {
    const listing = collectionId && { showId: String(collectionId), episodeId: null, country: null };
    return {
      title: show.collectionName ?? show.trackName ?? 'Untitled show',
      author: show.artistName ?? null,
      episodeCount: show.trackCount ?? null,
      coverUrl: coverPath(relay, show.artworkUrl100 ?? show.artworkUrl600),
      input: feedUrl ? (listing && secretsOf(feedUrl).length > 0 ? formatAppleLink(listing) : feedUrl) : null,
    };
  });
}
