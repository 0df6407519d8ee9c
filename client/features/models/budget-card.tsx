import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { dollars } from '../../../shared/platform/text/format.ts';
import { dayIn } from '../../../shared/understanding/budget.ts';
import { api } from '../../common/device/api.ts';
import { db } from '../../common/device/database.ts';
import { useFact } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { sync } from '../../common/device/sync.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';

export function BudgetCard(): ReactNode {
  const budget = useFact('budget');
  const day = useLiveQuery(async () => {
    const today = budget && dayIn(budget.timeZone, new Date());
    return { today, costs: await db.costs.filter((cost) => cost.day === today).toArray() };
  }, [budget]);
  const liftBudget = useMutation({ mutationFn: () => api('POST /api/budget/go-on').then(() => sync()) });
  if (!budget || !day?.today) return null;
  const { today, costs } = day;
  const spent = costs.reduce((sum, { usd }) => sum + (usd ?? 0), 0);
  const isSpent = spent > 0 && spent + 1e-9 >= budget.dailyUsd;
  return (
    <Section title="Today">
      <div className="card column">
        <p>
          <strong className="models-spent">{dollars(spent)}</strong>{' '}
          <span className="muted">of {dollars(budget.dailyUsd)}</span>
        </p>
        <progress value={Math.min(spent, budget.dailyUsd)} max={budget.dailyUsd || 1} aria-label="Today’s budget" />
        {costs.some(({ usd }) => usd === null) && (
          <p className="muted small">Some of today’s work has no known price and is not counted.</p>
        )}
        {budget.liftedOn === today ? (
          <Notice>You let work go on past the budget until midnight.</Notice>
        ) : (
          isSpent && (
            <Notice
              tone="warn"
              action={
                <Button busy={liftBudget.isPending} onClick={() => liftBudget.mutate()}>
                  Go on today
                </Button>
              }
            >
              The budget is spent. Paid work waits for tomorrow.
            </Notice>
          )
        )}
        <Failure error={liftBudget.error} />
        <p className="muted small">
          At the limit, Earshot asks before it spends more. Change the limit with <code>EARSHOT_DAILY_BUDGET_USD</code>{' '}
          on the relay.
        </p>
      </div>
    </Section>
  );
}
