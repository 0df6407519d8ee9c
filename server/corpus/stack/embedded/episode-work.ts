// The two things that every job does with an episode: has it analysed, and writes its files.
import { join } from 'node:path';
import type { Segment } from '../../../../shared/contract/episodes.ts';
import { SAMPLE_FEED } from '../../../../shared/corpus/job.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import type { EpisodeInput, Understanding } from '../../../understanding/analysis/understanding.ts';
import { paidCalls } from '../../../understanding/models/paid-calls.ts';
import { currentPlan } from '../../../understanding/models/plan.ts';
import { storeEmbeddings } from '../../../understanding/models/semantic.ts';
import type { Executor } from '../../jobs/workers/executor.ts';
import { showIdOf } from '../../mirror/ids.ts';
import { spellingsOfShow } from '../../mirror/spellings.ts';
import { feedAccess } from '../../subscriptions/subscriptions.ts';
import type { Batch } from './checkpoint.ts';
import type { CorpusFolder, EpisodeVersion } from './corpus-folder.ts';
import { episodeFiles, type Listened } from './episode-files.ts';
import { writeAtomically } from './run-folder.ts';

export interface PipelineContext {
  relay: Relay;
  corpus: CorpusFolder;
  executor: Executor;
}

export interface EpisodeWork {
  jobId: string;
  id: string;
  batch: Batch;
  episode: Batch['episodes'][number];
  runFolder: string;
}

interface Hooks {
  log: (line: string) => void;
  signal: AbortSignal;
  /** This is called when the work begins, which with a queue may be long after it was asked for. */
  onStart?: () => void;
  /** This tells whether the work waits at the daily budget. */
  onWait: (waiting: boolean) => void;
}

/** Why the disk takes no more, or null when the error is about something else. */
export function diskFaultOf(error: unknown): string | null {
  const code = (error as NodeJS.ErrnoException | null)?.code ?? '';
  if (['ENOSPC', 'EDQUOT', 'SQLITE_FULL'].includes(code)) {
    return "The relay's disk is full. Free some space, then try again.";
  }
  const isDenied = ['EACCES', 'EPERM', 'EROFS'].includes(code);
  return isDenied ? `The relay may not write to its corpus folder (${code}). Check its permissions.` : null;
}

export function understand(
  { relay, executor }: PipelineContext,
  { jobId, id, batch, episode: { transcript, ...episode } }: EpisodeWork,
  heard: Segment[] | undefined,
  { log, signal, onStart, onWait }: Hooks,
): Promise<Understanding> {
  const feedId = showIdOf(batch.show.stackFeedId);
  const input = (): EpisodeInput => {
    onStart?.();
    // The sample is free and needs no network, whichever models are set up.
    const plan = batch.feedId === SAMPLE_FEED ? null : currentPlan(relay);
    return {
      feed: batch.show.details,
      episode,
      transcript,
      heard,
      canListen: episode.audioUrl !== null && relay.settings.EARSHOT_LISTEN_EPISODES > 0,
      spellings: heard || plan?.speech ? spellingsOfShow(relay, feedId, id) : undefined,
      context: batch.context,
      plan,
      fetching: { allowHosts: relay.settings.EARSHOT_ALLOW_HOSTS, credentials: feedAccess(relay, feedId)?.credentials },
    };
  };
  const paid = paidCalls(relay, { jobId, feedId, signal, onWait });
  return executor.run({ id: `${jobId}-${id.slice('episode:'.length)}`, input }, { log, paid, signal });
}

/** Two models' transcripts of the same speech differ in length by less than a tenth. */
const LEAST_OF_EARLIER = 0.9;

export async function hasLostWords(corpus: CorpusFolder, earlier: EpisodeVersion, now: Segment[]): Promise<boolean> {
  const lengthOf = (segments: Segment[] = []): number => segments.reduce((sum, { text }) => sum + text.length, 0);
  return lengthOf(now) < lengthOf((await corpus.transcript(earlier))?.segments) * LEAST_OF_EARLIER;
}

/** Writes the episode as a new version. The caller has the corpus to itself. */
export async function writeEpisode(
  { relay, corpus }: PipelineContext,
  { jobId, id, batch, episode, runFolder }: EpisodeWork,
  made: { understanding: Understanding; listened: Listened | undefined; earlier: EpisodeVersion | undefined },
): Promise<void> {
  const { understanding, listened, earlier } = made;
  // The time must be later than that of the version being replaced, whatever clock stamped that one.
  const at = new Date(Math.max(Date.now(), (earlier?.madeAt ?? 0) + 1)).toISOString();
  storeEmbeddings(relay, id, understanding.embeddings);
  const processed = { show: batch.show, episode, understanding, jobId, at };
  await writeAtomically(
    join(corpus.root, runFolder),
    episodeFiles({ ...processed, listened: understanding.source === 'speech-to-text' ? listened : undefined }),
  );
}
