// Decides, once, what a job will do. The choice is stored, so a job that resumes needs no feed and does not drift.
import { newestFirst } from '../../../../shared/corpus/feeds/order.ts';
import { SAMPLE_FEED } from '../../../../shared/corpus/job.ts';
import { messageOf, Problem } from '../../../../shared/platform/problem.ts';
import { count } from '../../../../shared/platform/text/format.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { allRecords } from '../../../platform/sync/records.ts';
import type { Feed, FeedEpisode } from '../../../understanding/feed.ts';
import { contextInThread } from '../../jobs/workers/threads.ts';
import { episodeIdFor, showIdOf } from '../../mirror/ids.ts';
import { loadFeed } from '../../subscriptions/subscriptions.ts';
import type { JobOrder, JobReporter } from '../stack.ts';
import type { Batch, Choice, CorpusShow } from './checkpoint.ts';
import type { EpisodeVersion } from './corpus-folder.ts';
import { hasNewTranscript } from './own-metadata.ts';

export type LoadedShow = Omit<CorpusShow, 'details'> & { feed: Feed; notices: string[] };

async function load(relay: Relay, feedId: string, signal: AbortSignal): Promise<LoadedShow> {
  if (feedId === SAMPLE_FEED) return (await import('./sample/sample-show.ts')).sampleShow();
  const { feed, url, stackFeedId, isPrivate, notices } = await loadFeed(relay, feedId, signal);
  return { feed, url, stackFeedId, isPrivate, notices };
}

function asked({ feed, stackFeedId }: LoadedShow, { episodeKeys, maxEpisodes }: JobOrder): FeedEpisode[] {
  const keys = new Set(episodeKeys);
  const isNamed = ({ key, guid }: FeedEpisode): boolean =>
    keys.has(key) || keys.has(guid ?? key) || keys.has(episodeIdFor(stackFeedId, key));
  const episodes = episodeKeys ? feed.episodes.filter(isNamed) : feed.episodes;
  if (episodeKeys && episodes.length === 0) {
    throw new Problem('no-such-episode', 'The feed no longer lists the episodes that were asked for.');
  }
  return newestFirst(episodes).slice(0, maxEpisodes ?? undefined);
}

export async function chooseEpisodes(
  relay: Relay,
  order: JobOrder,
  reporter: JobReporter,
  { existing, signal }: { existing: Map<string, EpisodeVersion>; signal: AbortSignal },
): Promise<Choice> {
  const problems: string[] = [];
  const note = (problem: string): void => {
    reporter.log(problem);
    problems.push(problem);
  };
  /** Returns a show's batch in a list, which is empty when the show has nothing new. */
  const batchOf = async (feedId: string): Promise<Batch[]> => {
    const loaded = await load(relay, feedId, signal);
    const { feed, notices, ...show } = loaded;
    for (const notice of notices) note(order.feedId === null ? `${feed.title}: ${notice}` : notice);
    const { episodes: listed, ...details } = feed;
    const wanted = asked(loaded, order);
    const episodes = wanted.filter(({ key, transcriptUrls }) => {
      const earlier = existing.get(episodeIdFor(show.stackFeedId, key));
      return order.redo || !earlier || hasNewTranscript(earlier.own, transcriptUrls);
    });
    const skipped = wanted.length - episodes.length;
    reporter.log(
      `Taking ${episodes.length} of the ${count(listed.length, 'episode')} of ${details.title}` +
        (skipped > 0 ? `, skipping ${skipped} already in the library.` : '.'),
    );
    if (order.feedId !== null) reporter.progress({ title: details.title, feedId: showIdOf(show.stackFeedId) });
    if (episodes.length === 0) return [];
    return [{ feedId, show: { ...show, details }, context: await contextInThread(feed, signal), episodes }];
  };
  if (order.feedId !== null) return { batches: await batchOf(order.feedId), problems };

  const batches: Batch[][] = [];
  for (const { id, title } of allRecords(relay, 'subscriptions').filter(({ paused }) => !paused)) {
    try {
      batches.push(await batchOf(id));
    } catch (error) {
      signal.throwIfAborted();
      note(`${title} could not be read: ${messageOf(error)}`);
    }
  }
  if (batches.length > 0) return { batches: batches.flat(), problems };
  throw new Problem('no-feeds', problems[0] ?? 'There are no shows to check. Paste a feed first.');
}
