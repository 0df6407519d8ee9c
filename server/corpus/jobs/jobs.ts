// Starts, adopts, pauses, cancels and retries jobs.
import type { Job } from '../../../shared/contract/jobs.ts';
import { isOver } from '../../../shared/corpus/job.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { refuseOverBudget } from '../../understanding/budget/budget.ts';
import { stackOf } from '../stack/current.ts';
import { abortRun, beginRun, enqueue } from './runner.ts';
import { changeJob, jobOf, jobUnderKey, orderOf, storeStage, type NewJob, type Terms } from './store.ts';

const DEFAULT_EPISODES = 5;

export interface JobRequest extends Partial<Terms> {
  /** A subscription, or null for all of them. */
  feedId: string | null;
  title: string;
  /** The same key gives the same job. */
  key?: string | null;
  fingerprint?: string;
  /** Whether to start although the day's budget does not cover it. */
  overBudget?: boolean;
}

/** A stack that cannot pause spends whatever a job costs, so there the question comes before the start. */
export function askIfOverBudget(relay: Relay, request: Omit<JobRequest, 'feedId' | 'title'>): void {
  const stack = stackOf(relay);
  if (request.overBudget || stack.status().can.pauseAtBudget) return;
  const length = request.episodeKeys?.length ?? request.maxEpisodes ?? DEFAULT_EPISODES;
  const episodes = Array.from({ length }, () => ({ durationSeconds: null, hasTranscript: false }));
  refuseOverBudget(relay, stack.estimate(episodes));
}

/** Throws the `Problem` `over-budget` when the operator must agree first. */
export function startJob(relay: Relay, request: JobRequest): Job {
  const { feedId, title, key = null, fingerprint, episodeKeys = null, redo = false, listen = false } = request;
  const known = jobUnderKey(relay, key);
  if (known) return known.job;
  askIfOverBudget(relay, request);
  const maxEpisodes = request.maxEpisodes ?? (episodeKeys || listen ? null : DEFAULT_EPISODES);
  return enqueue(relay, { title, key, fingerprint, terms: { feedId, maxEpisodes, episodeKeys, redo, listen } });
}

/** Follows a job that was started elsewhere. One that is `quiet` is history, and raises no event. */
export function adoptJob(relay: Relay, details: Omit<NewJob, 'terms' | 'fingerprint'> & { key: string }): Job {
  const terms = { feedId: null, maxEpisodes: null, episodeKeys: null, redo: false, listen: false };
  return jobUnderKey(relay, details.key)?.job ?? enqueue(relay, { ...details, terms, adopted: true });
}

/** The job reads as cancelled once its stack has stopped. One that is over stays as it is. */
export function cancelJob(relay: Relay, id: string): Job {
  const job = jobOf(relay, id);
  if (isOver(job)) return job;
  storeStage(relay, id, 'cancelling');
  abortRun(relay, id);
  // A paused job has no run to end it.
  beginRun(relay, id);
  return job;
}

/** A paused job stops as it would at shutdown, and goes on as it would after a restart. */
export function pauseJob(relay: Relay, id: string, paused: boolean): Job {
  const job = jobOf(relay, id);
  if (!job.listening || isOver(job)) {
    throw new Problem('cannot-pause', job.listening ? 'This job has ended.' : 'Only a job that listens can be paused.');
  }
  if (job.listening.paused === paused) return job;
  const changed = changeJob(relay, id, {
    listening: { ...job.listening, paused },
    paused: false,
    queuePosition: null,
    progressedAt: new Date().toISOString(),
  });
  if (paused) abortRun(relay, id);
  else beginRun(relay, id);
  return changed;
}

/** Starts a new job on the same terms. Asking again gives that same job, so a double tap runs nothing twice. */
export function retryJob(relay: Relay, id: string, overBudget: boolean): Job {
  const job = jobOf(relay, id);
  if (!isOver(job)) throw new Problem('job-not-over', 'This job has not ended yet. Wait for it, or cancel it.');
  if (job.adopted) throw new Problem('job-adopted', 'This job was started on the stack. Start it there again.');
  return relay.db.transaction(() => {
    const retry = startJob(relay, { ...orderOf(relay, id).terms, title: job.title, key: `retry:${id}`, overBudget });
    changeJob(relay, id, { retriedAs: retry.id });
    return retry;
  });
}
