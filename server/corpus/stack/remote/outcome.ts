// How a job really went. To the stack `succeeded` only means that the process exited with 0.
import { posix } from 'node:path';
import type { StackJob } from '../../../../shared/contract/stack-job.ts';
import { LISTED_EPISODES } from '../../../../shared/corpus/job.ts';
import { count } from '../../../../shared/platform/text/format.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { getRecord } from '../../../platform/sync/records.ts';
import { episodesUnder } from '../../mirror/lookup.ts';
import { jsonOf } from '../parse-artifact.ts';
import type { JobOutcome } from '../stack.ts';
import { feedNameOf } from './aliases.ts';
import { call, optional } from './calls.ts';
import { gainedBy, type Run } from './checkpoint.ts';
import { runsOfJob } from './costs.ts';
import { isPipeline } from './job-list.ts';
import { withoutUrlSecrets } from './redact.ts';
import { batchReply, logReply, type Batch } from './replies.ts';

const FEEDS_NAMED = 3;

/** The end of a job's log, or null while there is none, as for a queued job. */
export async function readLogTail(relay: Relay, id: string, path: string, maxBytes: number): Promise<string | null> {
  const ask = { route: `/api/jobs/${encodeURIComponent(id)}/log-tail`, query: { path, max_bytes: maxBytes } };
  return (await optional(call(relay, ask, logReply)))?.text ?? null;
}

export function errorOf({ error_reason: reason, status }: StackJob, log: string | null): string {
  if (status === 'stale')
    return 'The stack gave up on this job because it ran for too long. Its process may still run.';
  if (reason?.startsWith('orphan_reconciled'))
    return 'The process of this job was lost, probably when the stack restarted.';
  if (reason?.startsWith('spawn_failed')) return `The stack could not start its pipeline (${reason}).`;
  // 2.6 gives only the exit code, and 2.7 fills in its reason a moment after the status.
  const exitCode = /^exit_code_(-?\d+)$/.exec(reason ?? '')?.[1];
  const logged = log?.match(/(?<=\bERROR [^:\n]{1,200}: |^Error: ).+/gm)?.at(-1);
  const cause = (exitCode ? null : reason) ?? logged ?? `The pipeline ended with exit code ${exitCode ?? 'unknown'}.`;
  return withoutUrlSecrets(cause).slice(0, 400);
}

/** A batch's summary is in its log. The stack's document has only the last batch's, which may be another job's. */
async function batchOf(relay: Relay, job: StackJob, path: string, log: string | null): Promise<Batch | null> {
  const logged = /\bmulti_feed_batch: (\{.+)/.exec(log ?? '')?.[1];
  const own = logged && batchReply.safeParse(jsonOf(Buffer.from(logged))).data;
  if (own) return own;
  const last = await optional(call(relay, { route: '/api/corpus/documents/run-summary', query: { path } }, batchReply));
  const [at = NaN, from = NaN, to = NaN] = [last?.finished_at, job.started_at, job.ended_at].map((time) =>
    Date.parse(time ?? ''),
  );
  // Times are whole seconds, and a job starts in the second in which the one before it ends.
  return at < to + 1000 && (at > from || (at === from && to - from <= 1000)) ? last : null;
}

export async function failedFeedsOf(
  relay: Relay,
  job: StackJob,
  path: string,
  log: string | null,
): Promise<{ words: string; all: boolean } | null> {
  const batch = await batchOf(relay, job, path, log);
  if (!batch) return null;
  const failed = batch.feeds.filter(({ ok }) => !ok);
  if (failed.length === 0) return null;
  const named = failed
    .slice(0, FEEDS_NAMED)
    .map(({ feed_url, error }) => `${feedNameOf(relay, feed_url)} (${error?.slice(0, 120) ?? 'no reason given'})`);
  const words = `${failed.length} of ${count(batch.feeds.length, 'feed')} failed: ${named.join(', ')}.`;
  return { words: withoutUrlSecrets(words), all: failed.length === batch.feeds.length };
}

/** The episodes that the job brought: those in its runs' folders, or failing that those that came while it ran. */
function episodesOf(run: Run): string[] {
  const { relay, order } = run;
  const folders = runsOfJob(relay, order.jobId).map(({ path }) => posix.dirname(path));
  // With `append`, every job writes into the same folder.
  const areOwn = folders.length > 0 && !folders.some((folder) => folder.includes('run_append'));
  if (areOwn && (order.feedId === null || order.redo)) {
    return [...new Set(folders)].flatMap((folder) => episodesUnder(relay, folder, order.redo ? 'now' : 'at first'));
  }
  return gainedBy(run);
}

export interface JobEvidence {
  log: string | null;
  failedFeeds: Awaited<ReturnType<typeof failedFeedsOf>>;
  isMirrored: boolean;
}

export function outcomeOf(run: Run, job: StackJob, { log, failedFeeds, isMirrored }: JobEvidence): JobOutcome {
  const { relay, order, reporter, checkpoint } = run;
  const ids = isPipeline(job) && (job.started_at || checkpoint.ended.length > 1) ? episodesOf(run) : [];
  const episodes = ids.slice(0, LISTED_EPISODES).flatMap((id) => getRecord(relay, 'episodes', id) ?? []);
  reporter.progress({
    episodes: episodes.map(({ id, title, notice }) => ({ title, state: 'added', episodeId: id, note: notice })),
    ...(!job.started_at && checkpoint.ended.length <= 1 && { costUsd: 0 }),
  });
  const base = { added: isMirrored || checkpoint.isHistory ? ids.length : null, endedAt: job.ended_at ?? undefined };
  if (job.status === 'cancelled') return { ...base, state: 'cancelled', error: null, notice: null };
  if (job.status !== 'succeeded') return { ...base, state: 'failed', error: errorOf(job, log), notice: null };
  if (failedFeeds?.all) return { ...base, state: 'failed', error: failedFeeds.words, notice: null };
  const failed = runsOfJob(relay, order.jobId).reduce((sum, { failedEpisodes }) => sum + failedEpisodes, 0);
  const notices = [
    failedFeeds?.words,
    failed > 0 && `${count(failed, 'episode')} failed; the log has the cause.`,
    base.added === 0 && isPipeline(job) && !checkpoint.isHistory && 'The stack finished, but added nothing new.',
  ];
  return { ...base, state: 'succeeded', error: null, notice: notices.filter(Boolean).join(' ') || null };
}
