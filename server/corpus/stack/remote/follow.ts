// Takes one step of a job through the stack: asks for it, watches it, and returns the stack's record once it has ended.
import { stackJobSchema, type StackJob } from '../../../../shared/contract/stack-job.ts';
import { messageOf, Problem } from '../../../../shared/platform/problem.ts';
import { call, isTransient, optional } from './calls.ts';
import { gainedBy, saveCheckpoint, type Run } from './checkpoint.ts';
import { diagnosisOf, isAtLeast27 } from './diagnose.ts';
import { feedUrlOf, isUnfinished, jobPolling, jobsThisTurn, listJobs, nextTurn, reconcile } from './job-list.ts';
import { findPosted, settle, submit } from './submit.ts';

/** These limits are counted in turns. A poll interval has five, so a turn is three seconds by default. */
const TURNS = {
  /** How long a job waits for an unreachable stack before it fails, with nothing started. */
  toStart: 20,
  /** How many lists must lack a job before it is taken not to exist. */
  toMiss: 30,
  /** How many lists must show a queued job with nothing running before it counts as stranded. */
  toStrand: 3,
  betweenReconciles: 40,
};

/**
 * Retries `work` for a while when the stack is unreachable. Use it only for work that has started no job when it fails.
 */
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
      if (!isTransient(error) || turn >= TURNS.toStart) throw error;
      run.reporter.progress({ notice: `Waiting for the stack. ${messageOf(error)}` });
      await nextTurn(run.relay);
    }
  }
}

function cancel({ relay, checkpoint }: Run, { job_id }: StackJob): Promise<StackJob> {
  const route = `/api/jobs/${encodeURIComponent(job_id)}/cancel`;
  return call(relay, { method: 'POST', route, query: { path: checkpoint.path } }, stackJobSchema);
}

/** What has been seen of a step so far. A restart may forget it. */
interface PollState {
  polls: number;
  misses: number;
  stranded: number;
  wasUnreachable: boolean;
}

/**
 * Bridge: after a restart 2.6 leaves its dead job running and never starts its queue. Reconciling clears the first. A
 * queued job has cost nothing yet, so it is cancelled and asked for again; someone else's only on the operator's word.
 */
async function revive(run: Run, job: StackJob, jobs: StackJob[], state: PollState): Promise<string | null> {
  const { relay, checkpoint } = run;
  if (isAtLeast27(diagnosisOf(relay).capabilities)) return null;
  if (state.wasUnreachable || state.polls % TURNS.betweenReconciles === 0)
    await optional(reconcile(relay, checkpoint.path));
  const isStranded = job.status === 'queued' && !jobs.some(({ status }) => status === 'running');
  state.stranded = isStranded ? state.stranded + 1 : 0;
  if (state.stranded < TURNS.toStrand) return null;
  if (checkpoint.isAdopted && !jobPolling(relay).released.has(job.job_id)) {
    return 'The stack was restarted and will not start this job by itself. Reconcile, in Settings under Stack, queues it again.';
  }
  saveCheckpoint(run, { again: true });
  return null;
}

function report(run: Run, job: StackJob, notice: string | null): void {
  const { reporter } = run;
  if (job.started_at) reporter.started(job.started_at);
  const done = job.status === 'running' ? gainedBy(run).length : 0;
  reporter.progress({ queuePosition: job.queue_position, notice, ...(done > 0 && { done }) });
}

/** Polls the stack once, and returns the job if it has ended. */
async function poll(run: Run, state: PollState): Promise<StackJob | null> {
  const { relay, order, reporter } = run;
  // A list that others asked for may be older than the POST.
  const jobs = await (state.polls++ === 0 && !run.checkpoint.isAdopted ? listJobs : jobsThisTurn)(
    relay,
    run.checkpoint.path,
  );
  const job = run.checkpoint.posted
    ? findPosted(run, jobs)
    : jobs.find(({ job_id }) => job_id === run.checkpoint.stackJobId);
  state.misses = job ? 0 : state.misses + 1;
  if (!job) return null;
  if (run.checkpoint.posted) settle(run, job.job_id);
  const isWholeList =
    order.feedId !== null &&
    run.checkpoint.path === run.checkpoint.root &&
    job.argv_summary.length > 0 &&
    !feedUrlOf(job);
  if (isWholeList && isUnfinished(job) && !run.checkpoint.again)
    saveCheckpoint(run, { again: true, avoidsFeedParameter: true });
  const notice = isUnfinished(job) && !run.checkpoint.again ? await revive(run, job, jobs, state) : null;
  if (!run.checkpoint.again) report(run, job, notice);
  if (!isUnfinished(job)) return job;
  if (job.cancel_requested || !(reporter.cancelled.aborted || run.checkpoint.again)) return null;
  const cancelled = await cancel(run, job);
  return isUnfinished(cancelled) ? null : cancelled;
}

function lost(run: Run): Problem {
  if (!run.checkpoint.posted) return new Problem('job-lost', 'The stack no longer knows this job.');
  settle(run, undefined);
  const detail =
    'The stack never confirmed this job and does not list it. It was not sent twice, as that could be paid for twice.';
  return new Problem('job-unconfirmed', detail);
}

async function watchToEnd(run: Run): Promise<StackJob> {
  const { relay, reporter } = run;
  const state: PollState = { polls: 0, misses: 0, stranded: 0, wasUnreachable: false };
  for (;;) {
    const { turn } = jobPolling(relay);
    try {
      const ended = await poll(run, state);
      if (ended) return ended;
      state.wasUnreachable = false;
    } catch (error) {
      relay.stopping.throwIfAborted();
      // The job goes on whether or not the relay can see it, or can store what it sees.
      state.wasUnreachable = true;
      state.misses += Number(error instanceof Problem && error.code === 'stack-wrong-path');
      reporter.progress({ notice: `The job may still be running. ${messageOf(error)}` });
    }
    if (state.misses >= TURNS.toMiss) throw lost(run);
    await nextTurn(relay, turn);
  }
}

/** Rejects with the reason of `reporter.cancelled` when the operator cancels before anything is started. */
export async function runStep(run: Run): Promise<StackJob> {
  for (;;) {
    while (!run.checkpoint.posted && !run.checkpoint.stackJobId) await whenReachable(run, () => submit(run));
    const job = await watchToEnd(run);
    const costNothing = run.checkpoint.avoidsFeedParameter || !job.started_at;
    if (!run.checkpoint.again || job.status !== 'cancelled' || !costNothing) return job;
    saveCheckpoint(run, { again: undefined, stackJobId: undefined });
  }
}
