// The inbox, and the two ways to ask for silence. Neither of those touches the inbox or a generic webhook.
import { z } from 'zod';
import { EVENT_TYPES, SEVERITIES } from '../events/event.ts';
import { noContent, pageQuery, pageSchema, time, type Declarations } from './declaration.ts';

export const relayEventSchema = z
  .object({
    id: z.string(),
    type: z.enum(EVENT_TYPES),
    severity: z.enum(SEVERITIES),
    title: z.string(),
    body: z.string(),
    at: time,
    link: z.string().nullable().describe('A path in the app, or an http(s) address.'),
    jobId: z.string().nullable(),
    feedId: z.string().nullable(),
    read: z.boolean(),
  })
  .meta({ id: 'RelayEvent' });
export type RelayEvent = z.infer<typeof relayEventSchema>;

const allowed = z.enum(['warning', 'error', 'none']).describe('The least severity that still comes through.');

export const quietHoursSchema = z
  .object({ from: z.string().describe("`HH:MM` in the operator's time zone."), to: z.string(), allow: allowed })
  .meta({ id: 'QuietHours' });
export type QuietHours = z.infer<typeof quietHoursSchema>;

/** With both a type and a feed, a mute covers only events that have both. */
export const muteSchema = z
  .object({
    id: z.string(),
    type: z.enum(EVENT_TYPES).nullable(),
    feedId: z.string().nullable(),
    until: time.nullable().describe('Null until the mute is removed.'),
  })
  .meta({ id: 'Mute' });
export type Mute = z.infer<typeof muteSchema>;

const moment = z.iso.datetime({ offset: true }).transform((time) => new Date(time).toISOString());
const timeOfDay = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time such as 22:30');

const quietHours = z
  .object({ from: timeOfDay, to: timeOfDay, allow: allowed.default('error') })
  .refine(({ from, to }) => from !== to, 'the start and the end must differ');

const mute = z
  .object({
    type: z.enum(EVENT_TYPES).nullable().default(null),
    feedId: z.string().min(1).max(200).nullable().default(null),
    until: moment.nullable().describe('Null mutes until the mute is removed'),
  })
  .refine(({ type, feedId }) => type || feedId, 'a mute needs a type, a feedId or both');

export const ALERTS_ROUTES = {
  'GET /api/events': {
    summary: 'Events, newest first',
    access: 'viewer',
    query: pageQuery.extend({ type: z.enum(EVENT_TYPES).optional() }),
    reply: pageSchema(relayEventSchema),
  },
  'POST /api/events/read': {
    summary: 'Mark events as read on every device: those listed, and all up to a time',
    access: 'operator',
    body: z.object({ ids: z.array(z.string()).max(1000).default([]), upTo: moment.nullable().default(null) }),
    reply: noContent,
  },
  'GET /api/quiet-hours': {
    summary: 'The quiet hours, or null, and the time zone that they are in',
    access: 'operator',
    reply: z.object({ hours: quietHoursSchema.nullable(), timeZone: z.string() }),
  },
  'PUT /api/quiet-hours': {
    summary: "Set the hours in which people's channels wait with all but the severe, or clear them with null",
    access: 'operator',
    body: z.object({ hours: quietHours.nullable() }),
    reply: noContent,
  },
  'GET /api/mutes': {
    summary: 'The mutes and snoozes in force',
    access: 'operator',
    query: pageQuery,
    reply: pageSchema(muteSchema),
  },
  'POST /api/mutes': {
    summary: "Keep a type, a feed or both off people's channels until a time",
    access: 'operator',
    body: mute,
    status: 201,
    reply: muteSchema,
  },
  'DELETE /api/mutes/:id': {
    summary: 'End a mute',
    access: 'operator',
    reply: noContent,
  },
} satisfies Declarations;
