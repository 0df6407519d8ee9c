// A job on a remote stack from start to end, and again from wherever it stood after a restart.
import { posix } from 'node:path';
import type { StackJob } from '../../../../shared/contract/stack-job.ts';
import { Problem } from '../../../../shared/platform/problem.ts';
import { shareRun } from '../../../../shared/platform/share-run.ts';
import { perRelay, type Relay } from '../../../platform/relay/relay.ts';
import { refreshMirror } from '../../mirror/mirror.ts';
import { loadFeed } from '../../subscriptions/subscriptions.ts';
import type { JobOrder, JobOutcome, JobReporter } from '../stack.ts';
import { noteAlias } from './aliases.ts';
import { optional } from './calls.ts';
import { corpusLocation } from './corpus-location.ts';
import { attributeRuns, collectRuns } from './costs.ts';
import { findingOf, isAtLeast27 } from './diagnose.ts';
import { runStep, whenReachable } from './follow.ts';
import { isPipeline, nextTurn, prompt } from './job-list.ts';
import { memoOf, newMemo, remember, type Memo, type Run } from './memo.ts';
import { failedFeedsOf, outcomeOf, readLogTail, type Aftermath } from './outcome.ts';
import { planOf } from './plan.ts';
import { withoutUrlSecrets } from './redact.ts';

const LOG_BYTES = { shown: 96_000, searched: 512_000 };

/** The jobs for single feeds, oldest first. */
const lineOf = perRelay((): JobOrder[] => []);

/**
 * A feed's next job must see what its last one added. And a side folder has a slot of its own on the stack, so on 2.6
 * thirty pasted feeds would be thirty pipelines at once: there the relay keeps the queue.
 */
async function waitInLine(relay: Relay, order: JobOrder, reporter: JobReporter): Promise<void> {
  const line = lineOf(relay);
  for (;;) {
    reporter.cancelled.throwIfAborted();
    const stackQueues = isAtLeast27(findingOf(relay).traits) && !order.redo;
    const ahead = line.slice(0, line.indexOf(order)).filter(({ feedId }) => !stackQueues || feedId === order.feedId);
    reporter.progress({ queuePosition: ahead.length || null });
    if (ahead.length === 0) return;
    await nextTurn(relay);
  }
}

async function plan(relay: Relay, order: JobOrder, reporter: JobReporter): Promise<Memo> {
  const mirror = (): Promise<unknown> => whenReachable({ relay, reporter }, () => refreshMirror(relay));
  if (order.feedId === null) return mirror().then(() => newMemo(corpusLocation(relay).path, [null]));
  await waitInLine(relay, order, reporter);
  // Reading the feed is also what checks its address: the stack fetches any host, and takes a web page for a success.
  const { feed, secretUrl, stackFeedId } = await loadFeed(relay, order.feedId, reporter.cancelled);
  if (!/^https?:/i.test(secretUrl)) {
    throw new Problem('local-feed', 'The stack fetches feeds itself, so it cannot read one from a file.');
  }
  noteAlias(relay, secretUrl, stackFeedId);
  await mirror();
  const steps = planOf(relay, order, feed.episodes, stackFeedId);
  reporter.progress({ total: steps.reduce((sum, { length }) => sum + length, 0) });
  return newMemo(corpusLocation(relay).path, steps);
}

/** Jobs that end together, as a stack's history does, share one reading of its runs. */
export const catchUp = (relay: Relay): Promise<void> => catcherOf(relay)();
const catcherOf = perRelay((relay) =>
  shareRun(async () => {
    await refreshMirror(relay);
    await optional(collectRuns(relay, corpusLocation(relay).path));
  }),
);

/** What the stack can tell of a job that has ended. When it goes away just then, the ending is reported without. */
async function gather(run: Run, job: StackJob): Promise<Aftermath> {
  const { relay, order, memo } = run;
  const aftermath: Aftermath = { log: null, failedFeeds: null, isMirrored: !job.started_at };
  if (!job.started_at) return aftermath;
  const read = async (): Promise<void> => {
    await (memo.root === corpusLocation(relay).path ? catchUp(relay) : collectRuns(relay, memo.root));
    aftermath.isMirrored = true;
    aftermath.log = await readLogTail(relay, job.job_id, memo.path, LOG_BYTES.searched);
    if (isPipeline(job) && !memo.isHistory)
      aftermath.failedFeeds = await failedFeedsOf(relay, job, memo.path, aftermath.log);
  };
  await read()
    .catch(async () => (await nextTurn(relay), read()))
    .catch((error: unknown) => {
      if (!(error instanceof Problem)) throw error;
    });
  if (isPipeline(job)) {
    const folder = posix.relative(posix.resolve('/', memo.root), posix.resolve('/', memo.path));
    // A run of 2.7 has its job's id, so there no other is ever taken for the job's own.
    const log = job.argv_summary.includes(job.job_id) ? '' : aftermath.log;
    attributeRuns(relay, job, { jobId: order.jobId, feedId: order.feedId, folder, log });
  }
  return aftermath;
}

async function runSteps(run: Run): Promise<JobOutcome> {
  if (run.memo.steps.length === 0) {
    run.reporter.progress({ costUsd: 0 });
    const notice = 'Nothing new: the stack already has these episodes, so it was not asked to do them again.';
    return { state: 'succeeded', added: 0, error: null, notice };
  }
  for (;;) {
    const job = await runStep(run);
    const aftermath = await gather(run, job);
    const ended = [...run.memo.ended, { id: job.job_id, path: run.memo.path }];
    const isLast = job.status !== 'succeeded' || run.memo.steps.length === 1;
    // The last step stays in the memo as it is, so that a crash from here on finds the same ending again.
    if (isLast) return outcomeOf({ ...run, memo: { ...run.memo, ended } }, job, aftermath);
    remember(run, { ended, steps: run.memo.steps.slice(1), stackJobId: undefined, again: undefined });
  }
}

export async function runJob(relay: Relay, order: JobOrder, reporter: JobReporter): Promise<JobOutcome> {
  const line = lineOf(relay);
  const wake = (): void => prompt(relay);
  if (order.feedId !== null) line.push(order);
  reporter.cancelled.addEventListener('abort', wake);
  try {
    const memo = memoOf(order) ?? (await plan(relay, order, reporter));
    reporter.remember(memo);
    return await runSteps({ relay, order, reporter, memo });
  } catch (error) {
    if (error !== reporter.cancelled.reason) throw error;
    return { state: 'cancelled', added: null, error: null, notice: null };
  } finally {
    reporter.cancelled.removeEventListener('abort', wake);
    if (line.includes(order)) line.splice(line.indexOf(order), 1);
    if (order.feedId !== null && line.length > 0) wake();
  }
}

export async function readLog(relay: Relay, order: JobOrder): Promise<string | null> {
  const memo = memoOf(order);
  const step = memo?.stackJobId ? { id: memo.stackJobId, path: memo.path } : memo?.ended.at(-1);
  const text = step && (await readLogTail(relay, step.id, step.path, LOG_BYTES.shown));
  return text ? withoutUrlSecrets(text) : null;
}
