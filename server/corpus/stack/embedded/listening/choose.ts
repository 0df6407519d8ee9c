// Decides which episodes are listened to: those that a job has just added from show notes, or those that were asked for.
import { fieldsOf, textOf } from '../../../../../shared/corpus/artifacts/loose.ts';
import { metadataOf } from '../../../../../shared/corpus/artifacts/metadata.ts';
import { newestFirst } from '../../../../../shared/corpus/feeds/order.ts';
import { messageOf } from '../../../../../shared/platform/problem.ts';
import type { Feed, FeedEpisode } from '../../../../understanding/feed.ts';
import { contextInThread } from '../../../jobs/workers/threads.ts';
import { showIdOf } from '../../../mirror/ids.ts';
import { feedAccess, loadFeed } from '../../../subscriptions/subscriptions.ts';
import type { JobOrder, JobReporter } from '../../stack.ts';
import type { Batch, Choice, CorpusShow } from '../checkpoint.ts';
import type { EpisodeVersion } from '../corpus-folder.ts';
import type { EpisodeWork, PipelineContext } from '../episode-work.ts';

export const namesAnotherLanguage = ({ details }: CorpusShow): boolean => !/^en|^$/i.test(details.language ?? '');

/** The newest of the episodes that have audio, in their batches. */
function newestAmong(all: Pick<EpisodeWork, 'batch' | 'episode'>[], most: number | null): Batch[] {
  const dated = all.flatMap((work) =>
    work.episode.audioUrl ? { ...work, publishedAt: work.episode.publishedAt } : [],
  );
  const chosen = newestFirst(dated).slice(0, most ?? undefined);
  return [...new Set(chosen.map(({ batch }) => batch))].map((batch) => ({
    ...batch,
    episodes: chosen.flatMap((work) => (work.batch === batch ? work.episode : [])),
  }));
}

/** What to listen to unasked, of the episodes that a job has added from their notes. */
export async function chooseUnasked({ relay, corpus }: PipelineContext, fromNotes: EpisodeWork[]): Promise<Batch[]> {
  const { EARSHOT_LISTEN_EPISODES: most, EARSHOT_LISTEN_MODEL: ownModel } = relay.settings;
  if (most === 0 || fromNotes.length === 0) return [];
  const versions = [...(await corpus.byId()).values()];
  // When the feed and the model have agreed that a show is not in English, each new episode need not prove it again.
  const isForeign = ({ show }: Batch): boolean => {
    if (ownModel || !namesAnotherLanguage(show)) return false;
    const owns = versions.flatMap(({ stackFeedId, own }) => (stackFeedId === show.stackFeedId ? own : []));
    return owns.some(({ unheard }) => unheard?.cause === 'not-understood') && !owns.some((own) => own.listened_at);
  };
  const foreign = new Set([...new Set(fromNotes.map(({ batch }) => batch))].filter(isForeign));
  return newestAmong(
    fromNotes.filter(({ batch }) => !foreign.has(batch)),
    most,
  );
}

/** An episode and its show as the corpus has them, for when the feed has dropped it or cannot be read. */
async function asStored({ corpus }: PipelineContext, version: EpisodeVersion): Promise<[FeedEpisode, CorpusShow]> {
  const file = await corpus.metadata(version);
  const { feed, guid, title, link, publishedAt, durationSeconds, audioUrl, speakers, isPrivate } = metadataOf(file);
  const { description } = fieldsOf(fieldsOf(file).episode);
  const { url, ...details } = feed;
  const author = textOf([fieldsOf(fieldsOf(file).feed).authors].flat()[0]);
  return [
    {
      key: version.stackEpisodeId,
      guid,
      title: title ?? '',
      link,
      publishedAt,
      durationSeconds,
      audioUrl,
      description: typeof description === 'string' ? description : null,
      people: speakers,
      transcriptUrls: [],
      keywords: [],
    },
    {
      stackFeedId: version.stackFeedId,
      url,
      isPrivate,
      details: { ...details, title: feed.title ?? '', author, link: null, people: [] },
    },
  ];
}

/** The feed is read again where it can be, since a signed address of audio runs out. */
async function batchOf(
  context: PipelineContext,
  feedId: string,
  versions: EpisodeVersion[],
  { reporter, signal }: { reporter: JobReporter; signal: AbortSignal },
): Promise<Batch> {
  const failed = (error: unknown): null => {
    signal.throwIfAborted();
    reporter.log(`The feed could not be read, so the library's own addresses are used. ${messageOf(error)}`);
    return null;
  };
  const loaded = feedAccess(context.relay, feedId) && (await loadFeed(context.relay, feedId, signal).catch(failed));
  const listed = new Map(loaded?.feed.episodes.map((episode) => [episode.key, episode]));
  const episodes: FeedEpisode[] = [];
  for (const version of versions)
    episodes.push(listed.get(version.stackEpisodeId) ?? (await asStored(context, version))[0]);
  const [, show] = await asStored(context, versions[0]!);
  const feed: Feed = loaded?.feed ?? { ...show.details, episodes };
  const { episodes: _, ...details } = feed;
  return { feedId, show: { ...show, details }, context: await contextInThread(feed, signal), episodes };
}

export async function chooseAsked(
  context: PipelineContext,
  order: JobOrder,
  run: { reporter: JobReporter; signal: AbortSignal },
): Promise<Choice> {
  const keys = order.episodeKeys && new Set(order.episodeKeys);
  const byShow = new Map<string, EpisodeVersion[]>();
  for (const [id, version] of await context.corpus.byId()) {
    const feedId = showIdOf(version.stackFeedId);
    const isAsked = (order.feedId ?? feedId) === feedId && (!keys || keys.has(id) || keys.has(version.stackEpisodeId));
    if (isAsked && needsListening(version, order)) byShow.set(feedId, [...(byShow.get(feedId) ?? []), version]);
  }
  const batches: Batch[] = [];
  for (const [feedId, versions] of byShow) batches.push(await batchOf(context, feedId, versions, run));
  const all = batches.flatMap((batch) => batch.episodes.map((episode) => ({ batch, episode })));
  return { batches: newestAmong(all, order.maxEpisodes), problems: [] };
}

/** A redo listens again to what Earshot itself transcribed. Nothing else that has a transcript is touched. */
export const needsListening = ({ own }: EpisodeVersion, { redo }: Pick<JobOrder, 'redo'>): boolean =>
  own.source === 'show-notes' || own.partial === true || (redo && own.listened_at !== undefined);
