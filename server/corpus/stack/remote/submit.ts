// Starts one job on the stack, at most once. Its POST is not idempotent, so the intent is stored first; when the reply
// is lost, the job is looked for in the stack's list and the POST is never sent again.
import { posix } from 'node:path';
import type { StackJob } from '../../../../shared/contract/stack-job.ts';
import { isOver } from '../../../../shared/corpus/job.ts';
import { Problem } from '../../../../shared/platform/problem.ts';
import { sha256 } from '../../../platform/access/secrets.ts';
import { found } from '../../../platform/http/route.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { getRecord } from '../../../platform/sync/records.ts';
import { feedAccess } from '../../subscriptions/subscriptions.ts';
import { call, FLAGS, optional } from './calls.ts';
import { saveCheckpoint, type Run } from './checkpoint.ts';
import { isAtLeast27, readCapabilities, type Capabilities } from './diagnose.ts';
import { claim, feedUrlOf, isPipeline, isUnfinished, listJobs, unclaimed } from './job-list.ts';
import { copyConfig } from './operator-config.ts';
import type { EpisodeRange } from './plan.ts';
import { acceptedReply, feedsReply, openApiReply } from './replies.ts';
import type { Query } from './wire.ts';

/** The replies after which the stack is known to have started nothing. */
const REFUSALS = [
  'stack-refused',
  'stack-busy',
  'stack-wrong-key',
  'stack-wrong-path',
  'stack-route-off',
  'stack-sign-in',
];

const feedUrlFor = ({ relay, order }: Run): string | null =>
  order.feedId === null ? null : found(feedAccess(relay, order.feedId), 'subscription').secretUrl;

/** Builds that call themselves 2.7 differ. Behind nginx the API's description is out of reach, and the version must do. */
async function takesFeedParameter(relay: Relay, capabilities: Capabilities): Promise<boolean> {
  if (!isAtLeast27(capabilities)) return false;
  const api = await optional(call(relay, { route: '/openapi.json' }, openApiReply));
  return api?.paths['/api/jobs'].post.parameters.some(({ name }) => name === 'feed') ?? true;
}

/**
 * Bridge: 2.6 ignores `feed` and runs every saved feed, so one feed gets a corpus folder of its own inside the root. The
 * limits go in its feed list, since a server started with `--config-file` shares one config among all folders.
 */
async function prepareSideFolder(
  { relay, checkpoint }: Run,
  capabilities: Capabilities,
  url: string,
  range: EpisodeRange,
): Promise<string> {
  if (!capabilities.feeds || !capabilities.config) {
    const flags = `${FLAGS.feeds} and ${FLAGS['operator-config']}`;
    throw new Problem('stack-route-off', `To run one feed alone, this stack must be started with ${flags}.`);
  }
  const path = posix.join(checkpoint.root, 'feeds', `_added-${sha256(url).slice(0, 12)}`);
  await copyConfig(relay, checkpoint.root, path);
  const feeds = [{ url, max_episodes: range.length, episode_offset: range.offset, episode_order: 'newest' }];
  await call(relay, { method: 'PUT', route: '/api/feeds', query: { path }, body: { feeds } }, feedsReply);
  return path;
}

async function requestFor(run: Run): Promise<Query & { path: string }> {
  const { relay, order, checkpoint } = run;
  const capabilities = await readCapabilities(relay);
  if (!capabilities.jobs) throw new Problem('stack-route-off', `The stack takes no jobs. Start it with ${FLAGS.jobs}.`);
  const [url, range] = [feedUrlFor(run), checkpoint.steps[0]];
  if (url === null || !range) {
    const saved = capabilities.feeds
      ? await call(relay, { route: '/api/feeds', query: { path: checkpoint.root } }, feedsReply)
      : null;
    if (saved?.feeds.length !== 0) return { path: checkpoint.root };
    throw new Problem('no-saved-feeds', 'The stack has no saved feeds. Add one in Settings, under Stack.');
  }
  // With `feed`, a config that has `skip_existing` would skip the very episodes that are to be redone.
  if (order.redo || checkpoint.avoidsFeedParameter || !(await takesFeedParameter(relay, capabilities))) {
    return { path: await prepareSideFolder(run, capabilities, url, range) };
  }
  const limits = { max_episodes: range.length, episode_offset: range.offset, episode_order: 'newest' };
  return { path: checkpoint.root, feed: url, skip_existing: true, ...limits };
}

/** Whether any POST to this path has an unknown result, so that a job found there may be the relay's own. */
export function isUnsettled({ db }: Pick<Relay, 'db'>, path: string): boolean {
  return db.all<{ id: string }>('SELECT job_id AS id FROM stack_posts WHERE path = ?', path).some(({ id }) => {
    const job = getRecord({ db }, 'jobs', id);
    return job !== null && !isOver(job);
  });
}

/** Records the result of a POST, which made this job or none. */
export function settle(run: Run, stackJobId: string | undefined): void {
  const { relay, order } = run;
  relay.db.transaction(() => {
    relay.db.run('DELETE FROM stack_posts WHERE job_id = ?', order.jobId);
    if (stackJobId) claim(relay, stackJobId, order.jobId);
    saveCheckpoint(run, { posted: undefined, stackJobId });
  });
}

/** The job that a POST with a lost reply made, if the list has it. */
export function findPosted(run: Run, jobs: StackJob[]): StackJob | undefined {
  const { relay, checkpoint } = run;
  const isOneFeedAtRoot = run.order.feedId !== null && checkpoint.path === checkpoint.root;
  const url = isOneFeedAtRoot ? feedAccess(relay, run.order.feedId ?? '')?.secretUrl : undefined;
  return unclaimed(relay, jobs).find(
    (job) => isPipeline(job) && !checkpoint.posted?.before.includes(job.job_id) && feedUrlOf(job) === url,
  );
}

/**
 * Stores the stack's job in the checkpoint, or `posted` when the result is unknown. It rejects if nothing was started.
 */
export async function submit(run: Run): Promise<void> {
  const { relay, order, reporter } = run;
  const query = await requestFor(run);
  const { path } = query;
  const others = unclaimed(relay, await listJobs(relay, path));
  // Only the relay posts to a side folder, so a job under way there is one that it had given up for lost.
  const lost = path === run.checkpoint.root ? undefined : others.find(isUnfinished);
  if (reporter.cancelled.aborted) return;
  relay.db.transaction(() => {
    relay.db.run('INSERT OR REPLACE INTO stack_posts (job_id, path) VALUES (?, ?)', order.jobId, path);
    saveCheckpoint(run, { path, posted: { before: others.map(({ job_id }) => job_id) } });
  });
  try {
    settle(run, (lost ?? (await call(relay, { method: 'POST', route: '/api/jobs', query }, acceptedReply))).job_id);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    if (!error.extra.neverSent && !REFUSALS.includes(error.code)) return;
    settle(run, undefined);
    throw error;
  }
}
