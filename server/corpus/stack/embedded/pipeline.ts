// One job of the embedded stack. The corpus is its record of progress: an episode is done when its files are there.
import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import { setInterval as every } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { JobEpisode } from '../../../../shared/contract/jobs.ts';
import { SAMPLE_FEED } from '../../../../shared/corpus/job.ts';
import { messageOf, Problem } from '../../../../shared/platform/problem.ts';
import { count } from '../../../../shared/platform/text/format.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { getRecord } from '../../../platform/sync/records.ts';
import type { EpisodeInput, Understanding } from '../../../understanding/analysis/understanding.ts';
import { paidCalls } from '../../../understanding/models/paid-calls.ts';
import { currentPlan } from '../../../understanding/models/plan.ts';
import { storeEmbeddings } from '../../../understanding/models/semantic.ts';
import type { Executor } from '../../jobs/workers/executor.ts';
import { episodeIdFor, showIdOf } from '../../mirror/ids.ts';
import { refreshMirror } from '../../mirror/mirror.ts';
import { feedAccess } from '../../subscriptions/subscriptions.ts';
import type { JobOrder, JobOutcome, JobReporter } from '../stack.ts';
import { choiceSchema, type Batch } from './checkpoint.ts';
import { chooseEpisodes } from './choose-episodes.ts';
import type { CorpusFolder, EpisodeVersion } from './corpus-folder.ts';
import { episodeFiles } from './episode-files.ts';
import { outcomeOf, progressOf } from './progress.ts';
import { prepareRunFolder, writeAtomically } from './run-folder.ts';

const OBSTACLE_MS = 1000;

export interface PipelineContext {
  relay: Relay;
  corpus: CorpusFolder;
  executor: Executor;
}

interface Step {
  id: string;
  batch: Batch;
  episode: Batch['episodes'][number];
  runFolder: string;
  earlier: EpisodeVersion | undefined;
  shown: JobEpisode;
}

/** Why the disk takes no more, or null when the error is about something else. */
function diskFaultOf(error: unknown): string | null {
  const code = (error as NodeJS.ErrnoException | null)?.code ?? '';
  if (['ENOSPC', 'EDQUOT', 'SQLITE_FULL'].includes(code)) {
    return "The relay's disk is full. Free some space, then try again.";
  }
  const isDenied = ['EACCES', 'EPERM', 'EROFS'].includes(code);
  return isDenied ? `The relay may not write to its corpus folder (${code}). Check its permissions.` : null;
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
  let fromNotes = 0;
  const halt = new AbortController();
  const signal = AbortSignal.any([stopped, halt.signal]);
  setMaxListeners(0, signal);

  const runStep = async (step: Step): Promise<void> => {
    const { shown } = step;
    if (signal.aborted || shown.state === 'added') return;
    const log = (line: string): void => reporter.log(`${shown.title}: ${line}`);
    const onStart = (): void => {
      shown.state = 'working';
      report();
    };
    const onWait = (waiting: boolean): void => {
      if (waiting) log('Waiting at the daily budget.');
      pauses[waiting ? 'add' : 'delete'](step);
      report();
    };
    try {
      const found = await understand(context, order, step, { log, signal, onStart, onWait });
      await store(context, order, step, found);
      Object.assign(shown, { state: 'added', episodeId: step.id, note: found.notice });
      if (found.source === 'show-notes') fromNotes++;
      const basis = found.source === 'show-notes' ? ', from the show notes' : '';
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
  const { obstacle } = context.executor;
  const watch = obstacle && watchFor(obstacle, reporter);
  await Promise.all(steps.map((step) => limit(runStep, step)));
  watch?.abort();
  // Replaced versions are removed only from this pipeline's own folders, since podcast_scraper's may have been paid
  // for.
  for (const folder of order.redo ? new Set(steps.map(({ runFolder }) => runFolder)) : []) {
    await context.corpus.removeReplaced(folder);
  }

  return outcomeOf(episodes, { fromNotes, problems, fault: halt.signal.reason as string | undefined });
}

/** Keeps the job's notice up to date with why no work is being done, until the returned controller is aborted. */
function watchFor(obstacle: () => Promise<string | null>, reporter: JobReporter): AbortController {
  const watch = new AbortController();
  const look = async (): Promise<void> => {
    for await (const _ of every(OBSTACLE_MS, null, { signal: watch.signal })) {
      const notice = await obstacle();
      if (!watch.signal.aborted) reporter.progress({ notice });
    }
  };
  look().catch(() => undefined);
  return watch;
}

async function planSteps(
  { relay, corpus }: PipelineContext,
  order: JobOrder,
  reporter: JobReporter,
  signal: AbortSignal,
) {
  const { entries } = await corpus.list();
  const existing = new Map(entries.map((entry) => [episodeIdFor(entry.stackFeedId, entry.stackEpisodeId), entry]));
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
    const runFolder = await prepareRunFolder(corpus.root, batch.show);
    for (const episode of batch.episodes) {
      const id = episodeIdFor(batch.show.stackFeedId, episode.key);
      const earlier = existing.get(id);
      const isDone = earlier?.runId === order.jobId;
      const state = isDone ? 'added' : 'waiting';
      const shown: JobEpisode = { title: episode.title, state, episodeId: isDone ? id : null, note: null };
      steps.push({ id, batch, episode, runFolder, earlier, shown });
    }
  }
  return { steps, problems: choice.problems };
}

function accessTo(relay: Pick<Relay, 'db' | 'settings'>, { feedId }: Batch): Pick<EpisodeInput, 'plan' | 'fetching'> {
  const allowHosts = relay.settings.EARSHOT_ALLOW_HOSTS;
  // The sample is free and needs no network, whichever models are set up.
  if (feedId === SAMPLE_FEED) return { plan: null, fetching: { allowHosts } };
  const access = feedAccess(relay, feedId);
  if (!access) throw new Error('The show was removed while the job ran.');
  return { plan: currentPlan(relay), fetching: { allowHosts, credentials: access.credentials ?? undefined } };
}

function understand(
  { relay, executor }: PipelineContext,
  { jobId }: JobOrder,
  { id, batch, episode: { transcript, ...episode } }: Step,
  hooks: { log: (line: string) => void; signal: AbortSignal; onStart: () => void; onWait: (waiting: boolean) => void },
): Promise<Understanding> {
  const { log, signal, onStart, onWait } = hooks;
  const input = (): EpisodeInput => {
    onStart();
    return { feed: batch.show.details, episode, transcript, context: batch.context, ...accessTo(relay, batch) };
  };
  const paid = paidCalls(relay, { jobId, feedId: showIdOf(batch.show.stackFeedId), signal, onWait });
  return executor.run({ id: `${jobId}-${id.slice('episode:'.length)}`, input }, { log, paid, signal });
}

async function store(
  { relay, corpus }: PipelineContext,
  { jobId }: JobOrder,
  step: Step,
  understanding: Understanding,
) {
  const { id, batch, episode, runFolder, earlier } = step;
  accessTo(relay, batch);
  if (earlier && understanding.source === 'show-notes' && getRecord(relay, 'episodes', id)?.hasTranscript) {
    throw new Error(`It stays as it was, since only its show notes could be had now. ${understanding.notice ?? ''}`);
  }
  // The time must be later than that of the version being replaced, whatever clock stamped that one.
  const at = new Date(Math.max(Date.now(), (earlier?.madeAt ?? 0) + 1)).toISOString();
  storeEmbeddings(relay, id, understanding.embeddings);
  await writeAtomically(
    join(corpus.root, runFolder),
    episodeFiles({ show: batch.show, episode, understanding, jobId, at }),
  );
}
