// What either stack says of itself, and its webhook.
import { z } from 'zod';
import type { Declarations } from './declaration.ts';
import { stackJobSchema } from './stack-job.ts';

/** What the stack is and can do, as Home and Settings show it. */
export const stackStatusSchema = z
  .object({
    label: z.string().describe('In words, such as "Built in" or "podcast_scraper 2.6.1".'),
    problem: z
      .object({ code: z.string(), detail: z.string() })
      .nullable()
      .describe('Why the stack cannot be used now, or null when it can.'),
    can: z.object({
      runFeed: z.boolean(),
      runAllFeeds: z.boolean(),
      runSample: z.boolean(),
      pauseAtBudget: z
        .boolean()
        .describe('Whether a job waits at the daily budget. One that cannot asks before it starts.'),
      removeEpisodes: z.boolean(),
      useModels: z.boolean().describe("Whether the relay's own model profiles and prices apply."),
      listen: z.boolean().default(false).describe('Whether a job can listen to episodes that have only show notes.'),
      proxy: z.boolean().describe('Whether `/api/stack/*` leads anywhere.'),
      semanticSearch: z.boolean(),
    }),
  })
  .meta({ id: 'StackStatus' });
export type StackStatus = z.infer<typeof stackStatusSchema>;

export const STACK_ROUTES = {
  'POST /hooks/stack': {
    summary: "podcast_scraper's job webhook: makes the relay look at the stack's jobs now",
    access: 'hook',
    body: z.object({ event: z.string().optional(), job: stackJobSchema }),
    status: 202,
    reply: z.object({ accepted: z.boolean() }),
  },
} satisfies Declarations;
