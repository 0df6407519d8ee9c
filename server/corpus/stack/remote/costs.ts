// What runs have cost. No job record says; each run's `run.json` does, and the stack lists only the newest 150 of those,
// so every run is stored when it is first seen.
import { posix } from 'node:path';
import type { StackJob } from '../../../../shared/contract/stack-job.ts';
import { amountOf } from '../../../../shared/corpus/artifacts/loose.ts';
import { sha256 } from '../../../platform/access/secrets.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { recordCost } from '../../../understanding/budget/costs.ts';
import { showUnder } from '../../mirror/lookup.ts';
import { call, optional } from './calls.ts';
import { textFile } from './files.ts';
import { runFileReply, runsReply } from './replies.ts';

const RUNS_FOR_ESTIMATE = 30;
/** A job's times are whole seconds. */
const SLACK_MS = 1000;

const RUNS = `SELECT id, path, run_id AS runId, at, usd, failed_episodes AS failedEpisodes, job_id AS jobId FROM stack_runs`;

export interface StoredRun {
  id: string;
  /** The path of the run's `run.json`, from the corpus's root. */
  path: string;
  runId: string | null;
  at: string;
  usd: number | null;
  failedEpisodes: number;
  jobId: string | null;
}

/** A run's cost, or null when the run does not say, or made paid calls that it has no price for. */
export function usdOf(metrics: Record<string, unknown>): number | null {
  const sumOf = (pattern: RegExp): number | null => {
    const amounts = Object.entries(metrics).flatMap(([name, value]) =>
      pattern.test(name) ? (amountOf(value) ?? []) : [],
    );
    return amounts.length > 0 ? amounts.reduce((sum, amount) => sum + amount) : null;
  };
  const totals = [/^total_stage_cost_usd$/, /^llm_\w+_cost_usd$/, /^total_episode_estimated_cost_usd$/].map(sumOf);
  const total = totals.find(Boolean) ?? totals.find((amount) => amount === 0) ?? null;
  if (total === null || (total === 0 && sumOf(/^llm_\w+_calls$/))) return null;
  return total + (amountOf(metrics.diarization_cost_usd) ?? 0);
}

/** A run that added nothing has no episode of its own, but the folder around it is its feed's. */
function showOf(relay: Relay, path: string): string | null {
  const folder = posix.dirname(path);
  return showUnder(relay, folder) ?? (folder.includes('/') ? showUnder(relay, posix.dirname(folder)) : null);
}

function record(relay: Relay, { id, at, usd, jobId, path }: StoredRun, feedId: string | null): void {
  recordCost(relay, { id, at, usd, jobId, feedId: feedId ?? showOf(relay, path) });
}

/** Stores the runs that are new. Refresh the mirror first, since a run's show is found through its episodes. */
export async function collectRuns(relay: Relay, root: string): Promise<void> {
  const { db } = relay;
  const { runs } = await call(relay, { route: '/api/corpus/runs/summary', query: { path: root } }, runsReply);
  for (const { relative_path: path, run_id: runId, created_at, ...counts } of runs) {
    // With `append` one file is overwritten by run after run. Seen from another root, only the path's start differs.
    const id = `run:${sha256([path.split('/').slice(-3), runId, created_at].join('\n')).slice(0, 24)}`;
    if (db.get('SELECT 1 FROM stack_runs WHERE id = ? AND is_read', id)) continue;
    // A file that cannot be read counts as an unknown cost, and is tried again the next time.
    const file = await optional(call(relay, textFile({ path: root }, path), runFileReply));
    const [at, usd] = [created_at ?? new Date().toISOString(), file && usdOf(file.metrics)];
    const [episodes, failed] = [counts.episodes_scraped_total ?? 0, counts.episode_outcomes?.failed ?? 0];
    db.transaction(() => {
      db.run(
        `INSERT INTO stack_runs (id, path, run_id, at, usd, episodes, failed_episodes, is_read, job_id)
         VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, (SELECT job_id FROM stack_jobs WHERE id = ?3))
         ON CONFLICT DO UPDATE SET usd = excluded.usd, is_read = excluded.is_read WHERE NOT is_read`,
        id,
        path,
        runId,
        at,
        usd,
        episodes,
        failed,
        file ? 1 : 0,
      );
      for (const run of db.all<StoredRun>(`${RUNS} WHERE id = ?`, id)) record(relay, run, null);
    });
  }
}

export const runsOfJob = ({ db }: Pick<Relay, 'db'>, jobId: string): StoredRun[] =>
  db.all(`${RUNS} WHERE job_id = ?`, jobId);

/**
 * Gives a job its runs. On 2.7 a run has its job's id. Bridge: on 2.6 only the job's log names its runs; with no log,
 * those written while it ran are taken. `folder` is the job's own, from the root, and empty for the root itself.
 */
export function attributeRuns(
  relay: Relay,
  job: StackJob,
  own: { jobId: string; feedId: string | null; folder: string; log: string | null },
): void {
  const { db } = relay;
  const { jobId, feedId, folder, log } = own;
  if (!job.started_at) return;
  const until = new Date(Date.parse(job.ended_at ?? new Date().toISOString()) + SLACK_MS).toISOString();
  const isInFolder = (path: string): boolean => (folder ? path.startsWith(`${folder}/`) : !path.includes('/_added-'));
  const isNamed = ({ path }: StoredRun): boolean => (log === null ? isInFolder(path) : log.includes(`/${path}`));
  const sql = `${RUNS} WHERE run_id = ?1 OR (job_id IS NULL AND at BETWEEN ?2 AND ?3)`;
  const runs = db
    .all<StoredRun>(sql, job.job_id, job.started_at, until)
    .filter((run) => run.runId === job.job_id || isNamed(run));
  db.transaction(() => {
    for (const run of runs) {
      db.run('UPDATE stack_runs SET job_id = ? WHERE id = ?', jobId, run.id);
      record(relay, { ...run, jobId }, feedId);
    }
    // A run that is cancelled or crashes writes no file, but may have spent.
    if (runs.length > 0 || job.status === 'succeeded') return;
    recordCost(relay, { id: `job:${job.job_id}`, at: job.started_at ?? until, usd: null, jobId, feedId });
  });
}

/** Estimates the cost of some episodes from what an episode has cost lately. */
export function estimate({ db }: Pick<Relay, 'db'>, episodes: number): number | null {
  const mean = db.get<{ usd: number | null }>(
    `SELECT sum(usd) / sum(episodes) AS usd
     FROM (SELECT usd, episodes FROM stack_runs WHERE usd > 0 AND episodes > 0 ORDER BY at DESC LIMIT ?)`,
    RUNS_FOR_ESTIMATE,
  )?.usd;
  return mean ? mean * episodes : null;
}
