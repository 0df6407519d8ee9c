// The phone's change feed: which kinds of record exist, and the shape of a page of changes.
import { z } from 'zod';
import { relayEventSchema } from './alerts.ts';
import { budgetSchema, costSchema } from './budget.ts';
import { bytesOf, type Declarations } from './declaration.ts';
import { episodeSchema, showSchema } from './episodes.ts';
import { mapPieceSchema, savedViewSchema } from './graph.ts';
import { deploymentSchema } from './hosting.ts';
import { jobSchema } from './jobs.ts';
import { noteSchema } from './library.ts';
import { stackStatusSchema } from './stack.ts';
import { subscriptionSchema } from './subscriptions.ts';
import { metricsRunSchema } from './test-metrics.ts';
import { watchSchema } from './watches.ts';

/** Records of which there is one each. Their names are stored, so `place` keeps its own. */
export const FACTS = { stack: stackStatusSchema, budget: budgetSchema, place: deploymentSchema };
export type Facts = { [Name in keyof typeof FACTS]: z.infer<(typeof FACTS)[Name]> };

/** Each kind is a table of the same name on the phone. Viewers get every record, so none may hold a secret. */
export const RECORDS = {
  shows: showSchema,
  episodes: episodeSchema,
  map: mapPieceSchema,
  subscriptions: subscriptionSchema,
  jobs: jobSchema,
  costs: costSchema,
  events: relayEventSchema,
  notes: noteSchema,
  views: savedViewSchema,
  watches: watchSchema,
  metrics: metricsRunSchema,
  facts: z.object({ id: z.object(FACTS).keyof(), value: z.union(Object.values(FACTS)) }),
};
export type RecordKind = keyof typeof RECORDS;
export type Records = { [Kind in RecordKind]: z.infer<(typeof RECORDS)[Kind]> };

const kinds = z.object(RECORDS).keyof().options;

const change = z.union(
  kinds.map((kind) =>
    z.object({
      kind: z.literal(kind),
      id: z.string(),
      revision: z.number(),
      value: z.nullable(RECORDS[kind]).describe('Null for a removal.'),
    }),
  ),
);
export type Change = z.infer<typeof change>;

export const syncPageSchema = z
  .object({
    corpusId: z.string().describe('The id differs when the corpus was swapped for another.'),
    cursor: z.string().describe('Send the cursor back to get what follows.'),
    reset: z
      .boolean()
      .describe('The cursor sent belongs to no history that the relay has, so this page starts again from nothing.'),
    remaining: z.number().describe('How many changes follow this page.'),
    changes: z.array(change),
  })
  .meta({ id: 'SyncPage' });
export type SyncPage = z.infer<typeof syncPageSchema>;

export const SYNC_ROUTES = {
  'GET /api/sync': {
    summary: 'The changes since a cursor, a page at a time',
    access: 'viewer',
    query: z.object({ cursor: z.string().max(200).optional() }),
    reply: syncPageSchema,
  },
  'GET /api/live': {
    summary: 'Server-sent events that say when to sync',
    access: 'viewer',
    reply: bytesOf('text/event-stream'),
  },
} satisfies Declarations;
