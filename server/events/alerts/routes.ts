// The inbox, quiet hours and mutes.
import { z } from 'zod';
import { EVENT_TYPES } from '../../../shared/events/event.ts';
import { pageQuery, pageThrough } from '../../platform/http/paging.ts';
import { route } from '../../platform/http/route.ts';
import { mutePending } from '../outbox/deliveries.ts';
import { wakeOutbox } from '../outbox/outbox.ts';
import { listEvents, markRead } from './inbox.ts';
import { addMute, listMutes, readQuietHours, removeMute, writeQuietHours } from './silence.ts';

const moment = z.iso.datetime({ offset: true }).transform((time) => new Date(time).toISOString());
const timeOfDay = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time such as 22:30');

const quietHours = z
  .object({ from: timeOfDay, to: timeOfDay, allow: z.enum(['warning', 'error', 'none']).default('error') })
  .refine(({ from, to }) => from !== to, 'the start and the end must differ');

const mute = z
  .object({
    type: z.enum(EVENT_TYPES).nullable().default(null),
    feedId: z.string().min(1).max(200).nullable().default(null),
    until: moment.nullable().describe('Null mutes until the mute is removed'),
  })
  .refine(({ type, feedId }) => type || feedId, 'a mute needs a type, a feedId or both');

export const inboxRoutes = [
  route({
    method: 'GET',
    path: '/api/events',
    summary: 'Events, newest first',
    access: 'viewer',
    query: pageQuery.extend({ type: z.enum(EVENT_TYPES).optional() }),
    handle: ({ relay, query }) => listEvents(relay, query),
  }),
  route({
    method: 'POST',
    path: '/api/events/read',
    summary: 'Mark events as read on every device: those listed, and all up to a time',
    access: 'operator',
    body: z.object({ ids: z.array(z.string()).max(1000).default([]), upTo: moment.nullable().default(null) }),
    handle: ({ relay, body }) => markRead(relay, body.ids, body.upTo),
  }),
  route({
    method: 'GET',
    path: '/api/quiet-hours',
    summary: 'The quiet hours, or null, and the time zone that they are in',
    access: 'operator',
    handle: ({ relay }) => ({ hours: readQuietHours(relay), timeZone: relay.settings.EARSHOT_TIME_ZONE }),
  }),
  route({
    method: 'PUT',
    path: '/api/quiet-hours',
    summary: "Set the hours in which people's channels wait with all but the severe, or clear them with null",
    access: 'operator',
    body: z.object({ hours: quietHours.nullable() }),
    handle: ({ relay, body }) => {
      writeQuietHours(relay, body.hours);
      wakeOutbox(relay);
    },
  }),
  route({
    method: 'GET',
    path: '/api/mutes',
    summary: 'The mutes and snoozes in force',
    access: 'operator',
    query: pageQuery,
    handle: ({ relay, query }) => pageThrough(listMutes(relay), query, ({ id }) => id),
  }),
  route({
    method: 'POST',
    path: '/api/mutes',
    summary: "Keep a type, a feed or both off people's channels until a time",
    access: 'operator',
    body: mute,
    status: 201,
    handle: ({ relay, body }) =>
      relay.db.transaction(() => {
        const added = addMute(relay, body);
        // A snooze that waited on a phone can arrive when it is over.
        if (added.until === null || Date.parse(added.until) > Date.now()) mutePending(relay, added);
        return added;
      }),
  }),
  route({
    method: 'DELETE',
    path: '/api/mutes/:id',
    summary: 'End a mute',
    access: 'operator',
    handle: ({ relay, param }) => removeMute(relay, param('id')),
  }),
];
