// Takes one step of a job through the stack: asks for it, watches it, and returns the stack's record once it has ended.
import { stackJobSchema, type StackJob } from '../../../../shared/contract/stack-job.ts';
import { messageOf, Problem } from '../../../../shared/platform/problem.ts';
import { call, isPassing, optional } from './calls.ts';
import { findingOf, isAtLeast27 } from './diagnose.ts';
import { feedUrlOf, isUnfinished, jobPolling, jobsThisTurn, listJobs, nextTurn, reconcile } from './job-list.ts';
import { gainedBy, remember, type Run } from './memo.ts';
import { findPosted, settle, submit } from './submit.ts';

/** All in turns, of which there are five to a poll interval: three seconds each by default. */
const TURNS = {
  /** How long a job waits for a stack that is away before it fails, with nothing started. */
  toStart: 20,
  /** How many lists must lack a job before it is taken not to exist. */
  toMiss: 30,
  /** How many must show a queued job with nothing running before it counts as stranded. */
  toStrand: 3,
  betweenReconciles: 40,
};

/** Repeats `work` while the stack is away, for a while. It is only for work that has not started a job when it fails. */
export async function whenReachable<Result>(
  run: Pick<Run, 'relay' | 'reporter'>,
  work: () => Promise<Result>,
): Promise<Result> {
  for (let turn = 1; ; turn++) {
    run.reporter.cancelled.throwIfAborted();
    try {
      const result = await work();
      run.reporter.progress({ notice: null });
      return result;
    } catch (error) {
      if (!isPassing(error) || turn >= TURNS.toStart) throw error;
      run.reporter.progress({ notice: `Waiting for the stack. ${messageOf(error)}` });
      await nextTurn(run.relay);
    }
  }
}

function cancel({ relay, memo }: Run, { job_id }: StackJob): Promise<StackJob> {
  const route = `/api/jobs/${encodeURIComponent(job_id)}/cancel`;
  return call(relay, { method: 'POST', route, query: { path: memo.path } }, stackJobSchema);
}

/** What has been seen of a step so far. A restart may forget it. */
interface Watch {
  looks: number;
  misses: number;
  stranded: number;
  wasAway: boolean;
}

/**
 * Bridge: after a restart 2.6 leaves its dead job running and never starts its queue. Reconciling clears the first. A
 * queued job has cost nothing yet, so it is cancelled and asked for again; someone else's only on the operator's word.
 */
async function revive(run: Run, job: StackJob, jobs: StackJob[], watch: Watch): Promise<string | null> {
  const { relay, memo } = run;
  if (isAtLeast27(findingOf(relay).traits)) return null;
  if (watch.wasAway || watch.looks % TURNS.betweenReconciles === 0) await optional(reconcile(relay, memo.path));
  const isStranded = job.status === 'queued' && !jobs.some(({ status }) => status === 'running');
  watch.stranded = isStranded ? watch.stranded + 1 : 0;
  if (watch.stranded < TURNS.toStrand) return null;
  if (memo.isAdopted && !jobPolling(relay).released.has(job.job_id)) {
    return 'The stack was restarted and will not start this job by itself. Reconcile, in Settings under Stack, queues it again.';
  }
  remember(run, { again: true });
  return null;
}

function report(run: Run, job: StackJob, notice: string | null): void {
  const { reporter } = run;
  if (job.started_at) reporter.started(job.started_at);
  const done = job.status === 'running' ? gainedBy(run).length : 0;
  reporter.progress({ queuePosition: job.queue_position, notice, ...(done > 0 && { done }) });
}

/** One look at the stack. Returns the job once it has ended. */
async function look(run: Run, watch: Watch): Promise<StackJob | null> {
  const { relay, order, reporter } = run;
  // A list that others asked for may be older than the POST.
  const jobs = await (watch.looks++ === 0 && !run.memo.isAdopted ? listJobs : jobsThisTurn)(relay, run.memo.path);
  const job = run.memo.posted ? findPosted(run, jobs) : jobs.find(({ job_id }) => job_id === run.memo.stackJobId);
  watch.misses = job ? 0 : watch.misses + 1;
  if (!job) return null;
  if (run.memo.posted) settle(run, job.job_id);
  const isWholeList =
    order.feedId !== null && run.memo.path === run.memo.root && job.argv_summary.length > 0 && !feedUrlOf(job);
  if (isWholeList && isUnfinished(job) && !run.memo.again) remember(run, { again: true, avoidsFeedParameter: true });
  const notice = isUnfinished(job) && !run.memo.again ? await revive(run, job, jobs, watch) : null;
  if (!run.memo.again) report(run, job, notice);
  if (!isUnfinished(job)) return job;
  if (job.cancel_requested || !(reporter.cancelled.aborted || run.memo.again)) return null;
  const cancelled = await cancel(run, job);
  return isUnfinished(cancelled) ? null : cancelled;
}

function lost(run: Run): Problem {
  if (!run.memo.posted) return new Problem('job-lost', 'The stack no longer knows this job.');
  settle(run, undefined);
  const detail =
    'The stack never confirmed this job and does not list it. It was not sent twice, as that could be paid for twice.';
  return new Problem('job-unconfirmed', detail);
}

async function watchToEnd(run: Run): Promise<StackJob> {
  const { relay, reporter } = run;
  const watch: Watch = { looks: 0, misses: 0, stranded: 0, wasAway: false };
  for (;;) {
    const { turn } = jobPolling(relay);
    try {
      const ended = await look(run, watch);
      if (ended) return ended;
      watch.wasAway = false;
    } catch (error) {
      relay.stopping.throwIfAborted();
      // The job goes on whether or not the relay can see it, or can store what it sees.
      watch.wasAway = true;
      watch.misses += Number(error instanceof Problem && error.code === 'stack-wrong-path');
      reporter.progress({ notice: `The job may still be running. ${messageOf(error)}` });
    }
    if (watch.misses >= TURNS.toMiss) throw lost(run);
    await nextTurn(relay, turn);
  }
}

/** Rejects with the reason of `reporter.cancelled` when the operator cancels before anything is started. */
export async function runStep(run: Run): Promise<StackJob> {
  for (;;) {
    while (!run.memo.posted && !run.memo.stackJobId) await whenReachable(run, () => submit(run));
    const job = await watchToEnd(run);
    const costNothing = run.memo.avoidsFeedParameter || !job.started_at;
    if (!run.memo.again || job.status !== 'cancelled' || !costNothing) return job;
    remember(run, { again: undefined, stackJobId: undefined });
  }
}
