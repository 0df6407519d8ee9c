// Makes paid work wait at the daily budget, asks the operator about it, and lifts it.
import { once } from 'node:events';
import type { Budget } from '../../../shared/contract/budget.ts';
import type { Job } from '../../../shared/contract/jobs.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { dollars } from '../../../shared/platform/text/format.ts';
import { raiseEvent } from '../../events/alerts/raise.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { getFact, putFact } from '../../platform/sync/records.ts';
import { spentToday, today } from './costs.ts';

/** How soon after midnight a waiting job notices the new day. */
const RECHECK_MS = 30_000;

export function publishBudget(
  relay: Pick<Relay, 'db' | 'signals' | 'settings'>,
  liftedOn = getFact(relay, 'budget')?.liftedOn ?? null,
): Budget {
  const { EARSHOT_DAILY_BUDGET_USD: dailyUsd, EARSHOT_TIME_ZONE: timeZone } = relay.settings;
  const budget = { dailyUsd, timeZone, liftedOn };
  putFact(relay, 'budget', budget);
  return budget;
}

/** Until midnight in the operator's zone, nothing waits at the budget or asks about it. */
export const liftBudget = (relay: Pick<Relay, 'db' | 'signals' | 'settings'>): Budget =>
  publishBudget(relay, today(relay));

const isLifted = (relay: Pick<Relay, 'db' | 'settings'>): boolean =>
  getFact(relay, 'budget')?.liftedOn === today(relay);

const mustWait = (relay: Pick<Relay, 'db' | 'settings'>): boolean =>
  spentToday(relay) >= relay.settings.EARSHOT_DAILY_BUDGET_USD && !isLifted(relay);

/** Resolves when a paid call may be made. `onWait` hears of a pause and of its end. */
export async function waitForBudget(
  relay: Pick<Relay, 'db' | 'signals' | 'settings' | 'stopping'>,
  signal: AbortSignal,
  onWait?: (waiting: boolean) => void,
): Promise<void> {
  signal.throwIfAborted();
  if (!mustWait(relay)) return;
  onWait?.(true);
  try {
    while (mustWait(relay)) {
      const recheck = new AbortController();
      const timer = setTimeout(() => recheck.abort(), RECHECK_MS);
      // Lifting the budget writes a record.
      const woken = AbortSignal.any([signal, relay.stopping, recheck.signal]);
      await once(relay.signals, 'record', { signal: woken }).catch(() => undefined);
      clearTimeout(timer);
      signal.throwIfAborted();
      relay.stopping.throwIfAborted();
    }
  } finally {
    onWait?.(false);
  }
}

/** Asks by push, once a day for each job that pauses. */
export function askToLiftBudget(relay: Relay, job: Job): void {
  const day = today(relay);
  const budget = dollars(relay.settings.EARSHOT_DAILY_BUDGET_USD);
  raiseEvent(relay, {
    key: `job:${job.id}:paused:${day}`,
    type: 'job.stalled',
    severity: 'warning',
    title: `${job.title} is paused at the daily budget`,
    body: `${dollars(spentToday(relay))} of ${budget} is spent. Open the job to go on now; otherwise it goes on tomorrow.`,
    link: paths.job(job.id),
    jobId: job.id,
    feedId: job.feedId,
    group: `cost:${day}`,
  });
}

/** Refuses work that would exceed the budget and cannot be paused once it has begun. */
export function refuseOverBudget(relay: Pick<Relay, 'db' | 'settings'>, estimateUsd: number | null): void {
  const [spentUsd, budgetUsd] = [spentToday(relay), relay.settings.EARSHOT_DAILY_BUDGET_USD];
  const used = spentUsd > 0 && spentUsd >= budgetUsd;
  if (isLifted(relay) || (!used && spentUsd + (estimateUsd ?? 0) <= budgetUsd)) return;
  const more = estimateUsd ? `, and this job would cost about ${dollars(estimateUsd)}` : '';
  const detail = `${dollars(spentUsd)} of today's ${dollars(budgetUsd)} is spent${more}. It cannot be paused once it starts.`;
  throw new Problem('over-budget', detail, { spentUsd, budgetUsd, estimateUsd });
}
