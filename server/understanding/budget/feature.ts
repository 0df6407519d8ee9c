import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { liftBudget, publishBudget } from './budget.ts';
import { spentToday, today } from './costs.ts';

export const budgetFeature: Feature = {
  start: (relay) => void publishBudget(relay),
  routes: [
    route('GET /api/budget', ({ relay }) => ({
      ...publishBudget(relay),
      day: today(relay),
      spentUsd: spentToday(relay),
    })),
    route('POST /api/budget/go-on', ({ relay }) => liftBudget(relay)),
  ],
};
