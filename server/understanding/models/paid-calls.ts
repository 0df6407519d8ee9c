// The relay's side of a paid call: the cache of results, the wait at the budget, and the record of what it cost.
import type { Relay } from '../../platform/relay/relay.ts';
import { waitForBudget } from '../budget/budget.ts';
import { recordCost } from '../budget/costs.ts';
import type { PaidCalls } from './paid.ts';
import { costOf, isFree } from './prices.ts';

const CACHE_DAYS = 90;

interface Payer {
  jobId: string | null;
  feedId: string | null;
  signal: AbortSignal;
  onWait: (waiting: boolean) => void;
}

export function paidCalls(relay: Relay, { jobId, feedId, signal, onWait }: Payer): PaidCalls {
  const { db } = relay;
  return {
    async begin({ key, priced }) {
      const cached = db.get<{ result: string }>('SELECT result FROM paid_results WHERE key = ?', key);
      if (cached) return { result: JSON.parse(cached.result) as unknown };
      if (priced && !isFree(relay, priced)) await waitForBudget(relay, signal, onWait);
      return null;
    },
    async finish({ key, result, spent }) {
      const at = new Date().toISOString();
      db.transaction(() => {
        const sql = 'INSERT OR IGNORE INTO paid_results (key, result, at) VALUES (?, ?, ?)';
        if (db.run(sql, key, JSON.stringify(result), at) === 0 || !spent) return;
        const usd = costOf(relay, spent.priced, spent.usage);
        if (usd !== 0) recordCost(relay, { id: `call:${key.slice(0, 16)}:${at}`, at, usd, jobId, feedId });
      });
    },
  };
}

export function forgetOldResults({ db }: Pick<Relay, 'db'>): void {
  db.run('DELETE FROM paid_results WHERE at < ?', new Date(Date.now() - CACHE_DAYS * 86_400_000).toISOString());
}
