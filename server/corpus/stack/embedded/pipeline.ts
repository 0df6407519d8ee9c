// One job of the embedded stack. The corpus is its record of progress: an episode is done when its files are there.
import { setMaxListeners } from 'node:events';
import pLimit from 'p-limit';
import type { Segment } from '../../../../shared/contract/episodes.ts';
import type { JobEpisode } from '../../../../shared/contract/jobs.ts';
import { SAMPLE_FEED } from '../../../../shared/corpus/job.ts';
import { messageOf, Problem } from '../../../../shared/platform/problem.ts';
import { count } from '../../../../shared/platform/text/format.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { getRecord } from '../../../platform/sync/records.ts';
import type { Understanding } from '../../../understanding/analysis/understanding.ts';
import { currentPlan } from '../../../understanding/models/plan.ts';
import { forgetAudio } from '../../listening/audio-cache.ts';
import { episodeIdFor } from '../../mirror/ids.ts';
import { refreshMirror } from '../../mirror/mirror.ts';
import { feedAccess } from '../../subscriptions/subscriptions.ts';
import type { JobOrder, JobOutcome, JobReporter } from '../stack.ts';
import { choiceSchema, type Batch, type Choice } from './checkpoint.ts';
import { chooseEpisodes } from './choose-episodes.ts';
import type { EpisodeVersion } from './corpus-folder.ts';
import {
  diskFaultOf,
  hasLostWords,
  understand,
  writeEpisode,
  type EpisodeWork,
  type PipelineContext,
} from './episode-work.ts';
import { chooseUnasked } from './listening/choose.ts';
import { watchObstacles } from './obstacles.ts';
import { outcomeOf, progressOf } from './progress.ts';
import { prepareRunFolder } from './run-folder.ts';

interface Step extends EpisodeWork {
  earlier: EpisodeVersion | undefined;
  shown: JobEpisode;
  /** Whether this job has added the episode from its show notes. */
  isFromNotes: boolean;
}

export async function runPipeline(
  context: PipelineContext,
  order: JobOrder,
  reporter: JobReporter,
  stopped: AbortSignal,
): Promise<JobOutcome> {
  const { steps, problems } = await planSteps(context, order, reporter, stopped);
  const episodes = steps.map(({ shown }) => shown);
  const pauses = new Set<Step>();
  const report = (): void => reporter.progress({ ...progressOf(episodes), paused: pauses.size > 0 });
  const halt = new AbortController();
  const signal = AbortSignal.any([stopped, halt.signal]);
  setMaxListeners(0, signal);

  const runStep = async (step: Step): Promise<void> => {
    const { shown } = step;
    if (signal.aborted || shown.state === 'added') return;
    const log = (line: string): void => reporter.log(`${shown.title}: ${line}`);
    const onStart = (): void => {
      requireShow(context.relay, step.batch);
      shown.state = 'working';
      report();
    };
    const onWait = (waiting: boolean): void => {
      if (waiting) log('Waiting at the daily budget.');
      pauses[waiting ? 'add' : 'delete'](step);
      report();
    };
    try {
      const heard = await heardBefore(context, step);
      const found = await understand(context, step, heard, { log, signal, onStart, onWait });
      await store(context, step, found, heard !== undefined);
      Object.assign(shown, { state: 'added', episodeId: step.id, note: found.notice });
      step.isFromNotes = found.source === 'show-notes';
      const basis = step.isFromNotes ? ', from the show notes' : '';
      log(`Added with ${count(found.insights.length, 'insight')} and ${count(found.topics.length, 'topic')}${basis}.`);
      // The job waits for the mirror once, at its end, and that is also where a failure of it counts.
      refreshMirror(context.relay).catch(() => undefined);
    } catch (error) {
      const diskFault = diskFaultOf(error);
      if (diskFault) halt.abort(diskFault);
      if (signal.aborted) return;
      Object.assign(shown, { state: 'failed', note: messageOf(error) });
      log(`Failed. ${messageOf(error)}`);
    }
    report();
  };
  report();
  const limit = pLimit(context.executor.atOnce);
  const watch = watchObstacles(context.executor, reporter);
  await Promise.all(steps.map((step) => limit(runStep, step)));
  watch.abort();
  // Replaced versions are removed only from this pipeline's own folders, since podcast_scraper's may have been paid
  // for.
  for (const folder of new Set(steps.flatMap(({ earlier, runFolder }) => (earlier ? runFolder : [])))) {
    await context.corpus.removeReplaced(folder);
  }

  const fromNotes = steps.filter(({ isFromNotes }) => isFromNotes);
  const listening = signal.aborted ? 0 : await listenNext(context, fromNotes, reporter);
  const fault = halt.signal.reason as string | undefined;
  return outcomeOf(episodes, { fromNotes: fromNotes.length, listening, problems, fault });
}

/** Queues the job that listens to what this one added from show notes. Returns how many episodes that will be. */
async function listenNext(context: PipelineContext, fromNotes: Step[], reporter: JobReporter): Promise<number> {
  const batches = await chooseUnasked(context, fromNotes);
  const ids = batches.flatMap(({ show, episodes }) => episodes.map(({ key }) => episodeIdFor(show.stackFeedId, key)));
  if (ids.length > 0) reporter.listenNext(ids, { batches, problems: [] } satisfies Choice);
  return ids.length;
}

async function planSteps(
  { relay, corpus }: PipelineContext,
  order: JobOrder,
  reporter: JobReporter,
  signal: AbortSignal,
) {
  const existing = await corpus.byId();
  const resumed = choiceSchema.safeParse(order.checkpoint).data;
  if (order.checkpoint && !resumed) {
    throw new Problem('stack-changed', 'This job began on another stack, which the relay no longer uses.');
  }
  if (order.checkpoint) reporter.log('Going on after a restart.');
  // Every paid call of this stack is recorded, so until the first one the job is known to be free.
  else reporter.progress({ costUsd: 0 });
  const choice = resumed ?? (await chooseEpisodes(relay, order, reporter, { existing, signal }));
  if (!order.checkpoint) reporter.saveCheckpoint(choice);
  const steps: Step[] = [];
  for (const batch of choice.batches) {
    const runFolder = await corpus.exclusively(() => prepareRunFolder(corpus.root, batch.show));
    for (const episode of batch.episodes) {
      const id = episodeIdFor(batch.show.stackFeedId, episode.key);
      const earlier = existing.get(id);
      const isDone = earlier?.runId === order.jobId;
      const state = isDone ? 'added' : 'waiting';
      const shown: JobEpisode = { title: episode.title, state, episodeId: isDone ? id : null, note: null };
      const isFromNotes = isDone && earlier.own.source === 'show-notes';
      steps.push({ jobId: order.jobId, id, batch, episode, runFolder, earlier, shown, isFromNotes });
    }
  }
  return { steps, problems: choice.problems };
}

function requireShow(relay: Pick<Relay, 'db'>, { feedId }: Batch): void {
  if (feedId !== SAMPLE_FEED && !feedAccess(relay, feedId)) throw new Error('The show was removed while the job ran.');
}

/** A redo analyses again what Earshot has heard, unless there is now a speech provider, which comes first. */
async function heardBefore({ relay, corpus }: PipelineContext, { earlier }: Step): Promise<Segment[] | undefined> {
  if (!earlier?.own.listened_at || currentPlan(relay)?.speech) return undefined;
  return (await corpus.transcript(earlier))?.segments;
}

function store(context: PipelineContext, step: Step, understanding: Understanding, isHeard: boolean): Promise<void> {
  const { relay, corpus } = context;
  return corpus.exclusively(async () => {
    requireShow(relay, step.batch);
    // A job that listens may have upgraded the episode since this one began.
    const earlier = step.earlier && (await corpus.byId()).get(step.id);
    const hasTranscript = earlier?.own.listened_at || getRecord(relay, 'episodes', step.id)?.hasTranscript;
    if (earlier && understanding.source === 'show-notes' && hasTranscript) {
      throw new Error(`It stays as it was, since only its show notes could be had now. ${understanding.notice ?? ''}`);
    }
    const mayHaveGaps = understanding.source === 'speech-to-text' && understanding.notice !== null;
    if (earlier && mayHaveGaps && (await hasLostWords(corpus, earlier, understanding.segments))) {
      throw new Error(`It stays as it was, since less of it could be transcribed now. ${understanding.notice}`);
    }
    const { listened_at: at, listening_notice: notice = null, partial: isPartial = false } = earlier?.own ?? {};
    const listened = at && isHeard && understanding.source === 'speech-to-text' ? { at, notice, isPartial } : undefined;
    await writeEpisode(context, step, { understanding, listened, earlier });
    // The recording that was heard has nothing to do with the times of another's transcript.
    if (at && !listened) await forgetAudio(relay, step.id);
  });
}
