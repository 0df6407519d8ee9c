// What has been spent, and the daily budget.
import { z } from 'zod';
import { time, type Declarations } from './declaration.ts';

/** What one job spent on one show in one day. */
export const costSchema = z
  .object({
    id: z.string(),
    at: time.describe('The latest spending.'),
    day: z.string().describe("`YYYY-MM-DD` in the operator's time zone."),
    usd: z.number().nullable().describe('Null when the stack does not know, which is not the same as free.'),
    jobId: z.string().nullable(),
    feedId: z.string().nullable(),
  })
  .meta({ id: 'Cost' });
export type Cost = z.infer<typeof costSchema>;

export const budgetSchema = z
  .object({
    dailyUsd: z.number(),
    timeZone: z.string(),
    liftedOn: z.string().nullable().describe('The last day on which the operator chose to go on past the budget.'),
  })
  .meta({ id: 'Budget' });
export type Budget = z.infer<typeof budgetSchema>;

export const BUDGET_ROUTES = {
  'GET /api/budget': {
    summary: 'The daily budget, and what today has cost',
    access: 'viewer',
    reply: budgetSchema.extend({ day: z.string(), spentUsd: z.number() }),
  },
  'POST /api/budget/go-on': {
    summary: 'Let paid work go on past the budget until midnight',
    access: 'operator',
    reply: budgetSchema,
  },
} satisfies Declarations;
