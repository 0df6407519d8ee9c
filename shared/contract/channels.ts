// Channels as the API shows them. No address or key is among their fields.
import { z } from 'zod';
import { CHANNEL_KINDS } from '../events/channel.ts';
import { EVENT_TYPES, SEVERITIES } from '../events/event.ts';
import { noContent, pageQuery, pageSchema, time, type Declarations } from './declaration.ts';

export const filterSchema = z
  .object({
    types: z.array(z.enum(EVENT_TYPES)).nullable().describe('Null for every type.'),
    minSeverity: z.enum(SEVERITIES),
  })
  .meta({ id: 'Filter' });
export type Filter = z.infer<typeof filterSchema>;

/** What a channel and a device's push subscription have in common. */
export const destinationSchema = filterSchema
  .extend({
    id: z.string(),
    name: z.string(),
    host: z.string(),
    state: z.enum(['working', 'failing', 'paused']),
    problem: z.string().nullable().describe('Why the destination is failing or paused.'),
    acceptedAt: time.nullable(),
    waiting: z.number(),
    failed: z.number(),
  })
  .meta({ id: 'Destination' });
export type Destination = z.infer<typeof destinationSchema>;

export const channelSchema = destinationSchema.extend({ kind: z.enum(CHANNEL_KINDS) }).meta({ id: 'Channel' });
export type Channel = z.infer<typeof channelSchema>;

export const testResultSchema = z.object({ sent: z.boolean(), detail: z.string() }).meta({ id: 'TestResult' });
export type TestResult = z.infer<typeof testResultSchema>;

export const filterFields = {
  types: z.array(z.enum(EVENT_TYPES)).min(1, 'must name a type, or be null for all').max(100).nullish(),
  minSeverity: z.enum(SEVERITIES).optional(),
};

const fields = z.object({
  url: z.string().trim().max(2000),
  name: z.string().trim().min(1).max(80).optional(),
  token: z
    .string()
    .trim()
    .regex(/^[!-~]{1,500}$/, 'must be one word of ASCII')
    .optional()
    .describe('An ntfy access token'),
  ...filterFields,
});

export const CHANNELS_ROUTES = {
  'GET /api/channels': {
    summary: 'The alert channels and how each is doing, without their addresses',
    access: 'operator',
    query: pageQuery,
    reply: pageSchema(channelSchema),
  },
  'POST /api/channels': {
    summary: "Add a channel. A webhook's signing secret is in this reply and no other",
    access: 'operator',
    body: fields.extend({ kind: z.enum(CHANNEL_KINDS) }),
    status: 201,
    reply: channelSchema.extend({ secret: z.string().optional() }),
  },
  'PATCH /api/channels/:id': {
    summary: 'Change a channel, or pause it. Resuming it, or giving it a new address, replays what it missed',
    access: 'operator',
    body: fields.partial().extend({ paused: z.boolean().optional() }),
    reply: channelSchema,
  },
  'POST /api/channels/:id/test': {
    summary: 'Send a test message to a channel now, and say how it went',
    access: 'operator',
    reply: testResultSchema,
  },
  'DELETE /api/channels/:id': {
    summary: 'Remove a channel and its deliveries',
    access: 'operator',
    reply: noContent,
  },
} satisfies Declarations;
