// A job on a remote stack from start to end, and again from wherever it stood after a restart.
import { posix } from 'node:path';
import type { StackJob } from '../../../../shared/contract/stack-job.ts';
import { Problem } from '../../../../shared/platform/problem.ts';
import { shareRun } from '../../../../shared/platform/share-run.ts';
import { perRelay, type Relay } from '../../../platform/relay/relay.ts';
import { refreshMirror } from '../../mirror/mirror.ts';
import { loadFeed } from '../../subscriptions/subscriptions.ts';
import type { JobOrder, JobOutcome, JobReporter } from '../stack.ts';
import { storeAlias } from './aliases.ts';
import { optional } from './calls.ts';
import { checkpointOf, newCheckpoint, saveCheckpoint, type Checkpoint, type Run } from './checkpoint.ts';
import { corpusLocation } from './corpus-location.ts';
import { attributeRuns, collectRuns } from './costs.ts';
import { diagnosisOf, isAtLeast27 } from './diagnose.ts';
import { runStep, whenReachable } from './follow.ts';
import { isPipeline, nextTurn, pollNow } from './job-list.ts';
import { failedFeedsOf, outcomeOf, readLogTail, type JobEvidence } from './outcome.ts';
import { planOf } from './plan.ts';
import { withoutUrlSecrets } from './redact.ts';

const LOG_BYTES = { shown: 96_000, searched: 512_000 };

/** The jobs for single feeds, oldest first. */
const queueOf = perRelay((): JobOrder[] => []);

/**
 * A feed's next job must see what its last one added. And a side folder has a slot of its own on the stack, so on 2.6
 * thirty pasted feeds would be thirty pipelines at once: there the relay keeps the queue.
 */
async function waitInQueue(relay: Relay, order: JobOrder, reporter: JobReporter): Promise<void> {
  const queue = queueOf(relay);
  for (;;) {
    reporter.cancelled.throwIfAborted();
    const stackQueues = isAtLeast27(diagnosisOf(relay).capabilities) && !order.redo;
    const ahead = queue.slice(0, queue.indexOf(order)).filter(({ feedId }) => !stackQueues || feedId === order.feedId);
    reporter.progress({ queuePosition: ahead.length || null });
    if (ahead.length === 0) return;
    await nextTurn(relay);
  }
}

async function plan(relay: Relay, order: JobOrder, reporter: JobReporter): Promise<Checkpoint> {
  const mirror = (): Promise<unknown> => whenReachable({ relay, reporter }, () => refreshMirror(relay));
  if (order.feedId === null) return mirror().then(() => newCheckpoint(corpusLocation(relay).path, [null]));
  await waitInQueue(relay, order, reporter);
  // Reading the feed is also what checks its address: the stack fetches any host, and takes a web page for a success.
  const { feed, secretUrl, stackFeedId } = await loadFeed(relay, order.feedId, reporter.cancelled);
  if (!/^https?:/i.test(secretUrl)) {
    throw new Problem('local-feed', 'The stack fetches feeds itself, so it cannot read one from a file.');
  }
  storeAlias(relay, secretUrl, stackFeedId);
  await mirror();
  const steps = planOf(relay, order, feed.episodes, stackFeedId);
  reporter.progress({ total: steps.reduce((sum, { length }) => sum + length, 0) });
  return newCheckpoint(corpusLocation(relay).path, steps);
}

/** Jobs that end together, as a stack's history does, share one reading of its runs. */
export const catchUp = (relay: Relay): Promise<void> => sharedCatchUpOf(relay)();
const sharedCatchUpOf = perRelay((relay) =>
  shareRun(async () => {
    await refreshMirror(relay);
    await optional(collectRuns(relay, corpusLocation(relay).path));
  }),
);

/**
 * Gathers what the stack knows of a job that has ended. If the stack is unreachable, the job ends without those
 * details.
 */
async function gather(run: Run, job: StackJob): Promise<JobEvidence> {
  const { relay, order, checkpoint } = run;
  const evidence: JobEvidence = { log: null, failedFeeds: null, isMirrored: !job.started_at };
  if (!job.started_at) return evidence;
  const read = async (): Promise<void> => {
    await (checkpoint.root === corpusLocation(relay).path ? catchUp(relay) : collectRuns(relay, checkpoint.root));
    evidence.isMirrored = true;
    evidence.log = await readLogTail(relay, job.job_id, checkpoint.path, LOG_BYTES.searched);
    if (isPipeline(job) && !checkpoint.isHistory)
      evidence.failedFeeds = await failedFeedsOf(relay, job, checkpoint.path, evidence.log);
  };
  await read()
    .catch(async () => (await nextTurn(relay), read()))
    .catch((error: unknown) => {
      if (!(error instanceof Problem)) throw error;
    });
  if (isPipeline(job)) {
    const folder = posix.relative(posix.resolve('/', checkpoint.root), posix.resolve('/', checkpoint.path));
    // A run of 2.7 has its job's id, so there no other is ever taken for the job's own.
    const log = job.argv_summary.includes(job.job_id) ? '' : evidence.log;
    attributeRuns(relay, job, { jobId: order.jobId, feedId: order.feedId, folder, log });
  }
  return evidence;
}

async function runSteps(run: Run): Promise<JobOutcome> {
  if (run.checkpoint.steps.length === 0) {
    run.reporter.progress({ costUsd: 0 });
    const notice = 'Nothing new: the stack already has these episodes, so it was not asked to do them again.';
    return { state: 'succeeded', added: 0, error: null, notice };
  }
  for (;;) {
    const job = await runStep(run);
    const evidence = await gather(run, job);
    const ended = [...run.checkpoint.ended, { id: job.job_id, path: run.checkpoint.path }];
    const isLast = job.status !== 'succeeded' || run.checkpoint.steps.length === 1;
    // The last step stays in the checkpoint as it is, so that a crash from here on finds the same ending again.
    if (isLast) return outcomeOf({ ...run, checkpoint: { ...run.checkpoint, ended } }, job, evidence);
    saveCheckpoint(run, { ended, steps: run.checkpoint.steps.slice(1), stackJobId: undefined, again: undefined });
  }
}

export async function runJob(relay: Relay, order: JobOrder, reporter: JobReporter): Promise<JobOutcome> {
  const queue = queueOf(relay);
  const wake = (): void => pollNow(relay);
  if (order.feedId !== null) queue.push(order);
  reporter.cancelled.addEventListener('abort', wake);
  try {
    const checkpoint = checkpointOf(order) ?? (await plan(relay, order, reporter));
    reporter.saveCheckpoint(checkpoint);
    return await runSteps({ relay, order, reporter, checkpoint });
  } catch (error) {
    if (error !== reporter.cancelled.reason) throw error;
    return { state: 'cancelled', added: null, error: null, notice: null };
  } finally {
    reporter.cancelled.removeEventListener('abort', wake);
    if (queue.includes(order)) queue.splice(queue.indexOf(order), 1);
    if (order.feedId !== null && queue.length > 0) wake();
  }
}

export async function readLog(relay: Relay, order: JobOrder): Promise<string | null> {
  const checkpoint = checkpointOf(order);
  const step = checkpoint?.stackJobId ? { id: checkpoint.stackJobId, path: checkpoint.path } : checkpoint?.ended.at(-1);
  const text = step && (await readLogTail(relay, step.id, step.path, LOG_BYTES.shown));
  return text ? withoutUrlSecrets(text) : null;
}
