// The ledger: a row for each paid call or run. Phones get the sums by day, job and show.
import { dayIn } from '../../../shared/understanding/budget.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { putRecord, removeRecord } from '../../platform/sync/records.ts';
import { warnOfSpending } from './warnings.ts';

export interface Spending {
  id: string;
  at: string;
  /** The amount is null when the stack does not know the cost. */
  usd: number | null;
  jobId: string | null;
  feedId: string | null;
}

interface CostKey {
  day: string;
  jobId: string | null;
  feedId: string | null;
}

export const today = ({ settings }: Pick<Relay, 'settings'>): string => dayIn(settings.EARSHOT_TIME_ZONE, new Date());

/** The total is rounded, so that ten payments of $0.10 reach a budget of $1. */
const TOTAL = 'round(sum(usd), 8)';

export function spentToday(relay: Pick<Relay, 'db' | 'settings'>): number {
  const sql = `SELECT ${TOTAL} AS usd FROM spending WHERE day = ?`;
  return relay.db.get<{ usd: number | null }>(sql, today(relay))?.usd ?? 0;
}

/** What a job has spent, or null when nothing is known to have been spent. */
export function spentOnJob(relay: Pick<Relay, 'db'>, jobId: string): number | null {
  const sql = `SELECT ${TOTAL} AS usd FROM spending WHERE job_id = ?`;
  return relay.db.get<{ usd: number | null }>(sql, jobId)?.usd ?? null;
}

/** Recording the same `id` again replaces it, so nothing is counted twice. */
export function recordCost(relay: Relay, { id, at, usd, jobId, feedId }: Spending): void {
  const { db, settings } = relay;
  const day = dayIn(settings.EARSHOT_TIME_ZONE, new Date(at));
  db.transaction(() => {
    const earlier = db.get<CostKey>('SELECT day, job_id AS jobId, feed_id AS feedId FROM spending WHERE id = ?', id);
    const sql = 'INSERT OR REPLACE INTO spending (id, at, day, usd, job_id, feed_id) VALUES (?, ?, ?, ?, ?, ?)';
    db.run(sql, id, at, day, usd, jobId, feedId);
    if (earlier) publishSums(relay, earlier);
    publishSums(relay, { day, jobId, feedId });
    if (day === today(relay)) warnOfSpending(relay, day, spentToday(relay), jobId);
  });
}

function publishSums(relay: Pick<Relay, 'db' | 'signals'>, { day, jobId, feedId }: CostKey): void {
  const id = [day, jobId, feedId].join(' ');
  const sum = relay.db.get<{ at: string | null; usd: number | null }>(
    `SELECT max(at) AS at, ${TOTAL} AS usd FROM spending WHERE day = ? AND job_id IS ? AND feed_id IS ?`,
    day,
    jobId,
    feedId,
  );
  if (sum?.at) putRecord(relay, 'costs', { id, at: sum.at, day, usd: sum.usd, jobId, feedId });
  else removeRecord(relay, 'costs', id);
  if (jobId !== null) relay.signals.emit('spent', jobId);
}
