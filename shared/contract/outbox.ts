// The delivery log, and replaying from it.
import { z } from 'zod';
import { pageQuery, pageSchema, time, type Declarations } from './declaration.ts';

const state = z.enum(['pending', 'sent', 'summarised', 'muted', 'failed']);
export type DeliveryState = z.infer<typeof state>;

export const deliverySchema = z
  .object({
    id: z.string(),
    channelId: z.string(),
    channelName: z.string(),
    eventId: z.string(),
    title: z.string(),
    at: time,
    state,
    attempts: z
      .array(z.object({ at: time, status: z.number().nullable(), detail: z.string() }))
      .describe('Oldest first.'),
  })
  .meta({ id: 'Delivery' });
export type Delivery = z.infer<typeof deliverySchema>;

const logQuery = pageQuery.extend({ channelId: z.string().optional(), state: state.optional() });

export const OUTBOX_ROUTES = {
  'GET /api/deliveries': {
    summary: 'The delivery log, newest first, with each attempt',
    access: 'operator',
    query: logQuery,
    reply: pageSchema(deliverySchema),
  },
  'POST /api/deliveries/replay': {
    summary: 'Send every failed delivery again, of one channel or of all that are not paused',
    access: 'operator',
    body: z.object({ channelId: z.string().optional() }),
    status: 202,
    reply: z.object({ replayed: z.number() }),
  },
  'POST /api/deliveries/:id/replay': {
    summary: 'Send one delivery again, under the same id',
    access: 'operator',
    status: 202,
    reply: z.object({ replayed: z.number() }),
  },
} satisfies Declarations;
