// The day's two cost events. Their keys hold the day, which is what makes each come once a day.
import { paths } from '../../../shared/platform/paths.ts';
import { dollars } from '../../../shared/platform/text/format.ts';
import { raiseEvent } from '../../events/alerts/raise.ts';
import type { Relay } from '../../platform/relay/relay.ts';

const WARN_AT = 0.8;
const ROUNDING = 1e-9;

export function warnOfSpending(relay: Relay, day: string, spent: number, jobId: string | null): void {
  const budget = relay.settings.EARSHOT_DAILY_BUDGET_USD;
  if (spent === 0 || spent < budget * WARN_AT - ROUNDING) return;
  const common = {
    body: `${dollars(spent)} spent today, of a daily budget of ${dollars(budget)}.`,
    link: jobId ? paths.job(jobId) : paths.dashboard(),
    jobId,
    group: `cost:${day}`,
  };
  raiseEvent(relay, {
    ...common,
    key: `cost.warning:${day}`,
    type: 'cost.warning',
    severity: 'warning',
    title: `${WARN_AT * 100}% of today's budget is spent`,
  });
  if (spent <= budget) return;
  raiseEvent(relay, {
    ...common,
    key: `cost.exceeded:${day}`,
    type: 'cost.exceeded',
    severity: 'error',
    title: "Today's budget is exceeded",
  });
}
