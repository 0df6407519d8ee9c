// The topics, people and phrases that raise an event when a new episode mentions them.
import { z } from 'zod';
import { MAX_WATCH_LENGTH, WATCH_KINDS } from '../discovery/watch.ts';
import { noContent, pageQuery, pageSchema, time, type Declarations } from './declaration.ts';

export const watchSchema = z
  .object({
    id: z.string(),
    kind: z.enum(WATCH_KINDS),
    text: z.string(),
    createdAt: time.describe('Only episodes that arrive after this are looked through.'),
    matches: z.number().describe('How many episodes have matched the watch since.'),
    latest: z.object({ title: z.string(), link: z.string(), at: time }).nullable(),
  })
  .meta({ id: 'Watch' });
export type Watch = z.infer<typeof watchSchema>;

export const WATCHES_ROUTES = {
  'GET /api/watches': {
    summary: 'The topics, people and phrases being watched',
    access: 'viewer',
    query: pageQuery,
    reply: pageSchema(watchSchema),
  },
  'POST /api/watches': {
    summary: 'Get a `watch.matched` event when a new episode mentions something; the same words are one watch',
    access: 'operator',
    body: z.object({
      kind: z.enum(WATCH_KINDS).default('phrase'),
      text: z.string().trim().min(1).max(MAX_WATCH_LENGTH),
    }),
    reply: watchSchema,
  },
  'DELETE /api/watches/:id': {
    summary: 'Stop watching',
    access: 'operator',
    reply: noContent,
  },
} satisfies Declarations;
