import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { liftBudget, publishBudget } from './budget.ts';
import { spentToday, today } from './costs.ts';

export const budgetFeature: Feature = {
  start: (relay) => void publishBudget(relay),
  routes: [
    route({
      method: 'GET',
      path: '/api/budget',
      summary: 'The daily budget, and what today has cost',
      access: 'viewer',
      handle: ({ relay }) => ({ ...publishBudget(relay), day: today(relay), spentUsd: spentToday(relay) }),
    }),
    route({
      method: 'POST',
      path: '/api/budget/go-on',
      summary: 'Let paid work go on past the budget until midnight',
      access: 'operator',
      handle: ({ relay }) => liftBudget(relay),
    }),
  ],
};
