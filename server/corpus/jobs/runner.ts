// Takes each unfinished job through the stack to its end, again after every restart.
import { setTimeout as delay } from 'node:timers/promises';
import type { Job } from '../../../shared/contract/jobs.ts';
import type { JobProgress } from '../../../shared/corpus/job.ts';
import { messageOf, Problem } from '../../../shared/platform/problem.ts';
import { retry, Retryable } from '../../platform/network/retry.ts';
import { perRelay, reportFault, type Relay } from '../../platform/relay/relay.ts';
import { askToLiftBudget } from '../../understanding/budget/budget.ts';
import { refreshMirror } from '../mirror/mirror.ts';
import { stackOf } from '../stack/current.ts';
import type { JobOutcome, JobReporter } from '../stack/stack.ts';
import { endJob } from './ending.ts';
import { appendLog, scrubberOf } from './log.ts';
import { changeJob, insertJob, jobOf, orderOf, storeCheckpoint, unfinishedJobIds, type NewJob } from './store.ts';

const MIRROR_ATTEMPTS = 4;
const SIGN_OF_LIFE_MS = 30_000;

const runsOf = perRelay((relay) => {
  const runs = new Map<string, { cancel: AbortController; ended: Promise<void> }>();
  relay.onStop(() => Promise.all([...runs.values()].map(({ ended }) => ended)));
  return runs;
});

export function resumeJobs(relay: Relay): void {
  for (const id of unfinishedJobIds(relay)) beginRun(relay, id);
}

export function enqueue(relay: Relay, details: NewJob): Job {
  const job = insertJob(relay, details);
  relay.db.afterCommit(() => beginRun(relay, job.id));
  return job;
}

export function beginRun(relay: Relay, id: string): void {
  const runs = runsOf(relay);
  if (runs.has(id) || relay.stopping.aborted) return;
  const cancel = new AbortController();
  const ended = run(relay, id, cancel)
    .catch((error: unknown) => reportFault(relay, error, 'job'))
    .then((state) => {
      runs.delete(id);
      // The operator may have let it go on, or cancelled it, while it was stopping.
      if (state === 'interrupted') beginRun(relay, id);
    });
  runs.set(id, { cancel, ended });
}

export function abortRun(relay: Relay, id: string): void {
  runsOf(relay).get(id)?.cancel.abort();
}

async function run(relay: Relay, id: string, cancel: AbortController): Promise<'interrupted' | undefined> {
  // This yield lets the request that started the job be answered first, or the relay finish starting.
  await delay(0);
  const { order, stage, quiet } = orderOf(relay, id);
  if (stage === 'over' || (stage === 'open' && jobOf(relay, id).listening?.paused)) return undefined;
  if (stage === 'cancelling') cancel.abort();
  const reporter = reporterFor(relay, id, cancel.signal);
  let outcome: JobOutcome;
  try {
    outcome = await stackOf(relay).runJob(order, reporter);
  } catch (error) {
    const cancelled = cancel.signal.aborted;
    if (!cancelled && !(error instanceof Problem)) reportFault(relay, error, 'job');
    const state = cancelled ? 'cancelled' : 'failed';
    outcome = { state, added: jobOf(relay, id).added, error: cancelled ? null : messageOf(error), notice: null };
  }
  if (relay.stopping.aborted) return undefined;
  if (cancel.signal.aborted && orderOf(relay, id).stage === 'open') return 'interrupted';
  const needsMirror = !quiet && (outcome.added !== 0 || outcome.state === 'succeeded');
  // On a full disk the job stays as it is until there is room for its episodes and for how it ended.
  await retryStep(relay, Infinity, async () => {
    const final = needsMirror ? await mirrored(relay, outcome) : outcome;
    relay.stopping.throwIfAborted();
    reporter.progress({});
    endJob(relay, id, final);
  });
  return undefined;
}

/** Brings the job's episodes into the API, or says in the outcome why they are late. */
async function mirrored(relay: Relay, outcome: JobOutcome): Promise<JobOutcome> {
  try {
    const { added } = await retryStep(relay, MIRROR_ATTEMPTS, () => refreshMirror(relay));
    return { ...outcome, added: outcome.added ?? added.length };
  } catch (error) {
    const late = `Its episodes will reach the library when the stack can be read again: ${messageOf(error)}`;
    return { ...outcome, notice: outcome.notice ? `${outcome.notice} ${late}` : late };
  }
}

async function retryStep<Result>(
  relay: Pick<Relay, 'log' | 'stopping'>,
  attempts: number,
  work: () => Promise<Result>,
): Promise<Result> {
  return retry({ signal: relay.stopping }, async (attempt) => {
    relay.stopping.throwIfAborted();
    return work().catch((error: unknown) => {
      if (attempt < attempts) relay.log.warn({ err: error, attempt }, 'cannot finish a job yet');
      throw new Retryable(error, attempts);
    });
  });
}

function reporterFor(relay: Relay, id: string, cancelled: AbortSignal): JobReporter {
  const scrub = scrubberOf(relay);
  let unstored: JobProgress = {};
  /** Progress that cannot be stored is no reason to drop the work. It is stored with the next update. */
  const tryTo = (write: (job: Job) => unknown): void => {
    if (relay.stopping.aborted) return;
    try {
      relay.db.transaction(() => write(jobOf(relay, id)));
    } catch (error) {
      relay.log.warn({ err: error }, 'cannot store the progress of a job');
    }
  };
  const progress = (job: Job): void => {
    const next = { ...job, ...unstored };
    relay.db.afterCommit(() => (unstored = {}));
    next.listening &&= { ...next.listening, paused: job.listening?.paused ?? false };
    next.notice &&= scrub(next.notice);
    next.episodes = next.episodes.map((episode) => ({ ...episode, note: episode.note && scrub(episode.note) }));
    if (JSON.stringify(next) === JSON.stringify(job)) return;
    changeJob(relay, id, { ...next, progressedAt: new Date().toISOString() });
    if (next.paused && !job.paused) askToLiftBudget(relay, next);
  };
  return {
    cancelled,
    saveCheckpoint: (checkpoint) => storeCheckpoint(relay, id, checkpoint),
    progress: (change) => {
      Object.assign(unstored, change);
      tryTo(progress);
    },
    listenNext: (episodeKeys, checkpoint) =>
      relay.db.transaction(() => {
        const { title, feedId, followUp } = jobOf(relay, id);
        if (followUp) return;
        const terms = { feedId, maxEpisodes: null, episodeKeys, redo: false, listen: true };
        changeJob(relay, id, { followUp: enqueue(relay, { title, terms, checkpoint, key: null }).id });
      }),
    started: (at) =>
      tryTo((job) => {
        if (job.state !== 'queued' && job.queuePosition === null) return;
        const now = new Date().toISOString();
        const startedAt = job.startedAt ?? at ?? now;
        changeJob(relay, id, { state: 'running', queuePosition: null, startedAt, progressedAt: now });
      }),
    log: (line) =>
      tryTo((job) => {
        appendLog(relay, id, line);
        // A long transcription moves no count for a while, and has not stalled.
        if (Date.now() - Date.parse(job.progressedAt) < SIGN_OF_LIFE_MS) return;
        changeJob(relay, id, { progressedAt: new Date().toISOString() });
      }),
  };
}
