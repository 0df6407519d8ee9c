// The inbox, quiet hours and mutes.
import { pageThrough } from '../../platform/http/paging.ts';
import { route } from '../../platform/http/route.ts';
import { mutePending } from '../outbox/deliveries.ts';
import { wakeOutbox } from '../outbox/outbox.ts';
import { listEvents, markRead } from './inbox.ts';
import { addMute, listMutes, readQuietHours, removeMute, writeQuietHours } from './silence.ts';

export const inboxRoutes = [
  route('GET /api/events', ({ relay, query }) => listEvents(relay, query)),
  route('POST /api/events/read', ({ relay, body }) => markRead(relay, body.ids, body.upTo)),
  route('GET /api/quiet-hours', ({ relay }) => ({
    hours: readQuietHours(relay),
    timeZone: relay.settings.EARSHOT_TIME_ZONE,
  })),
  route('PUT /api/quiet-hours', ({ relay, body }) => {
    writeQuietHours(relay, body.hours);
    wakeOutbox(relay);
  }),
  route('GET /api/mutes', ({ relay, query }) => pageThrough(listMutes(relay), query, ({ id }) => id)),
  route('POST /api/mutes', ({ relay, body }) =>
    relay.db.transaction(() => {
      const added = addMute(relay, body);
      // A snooze that waited on a phone can arrive when it is over.
      if (added.until === null || Date.parse(added.until) > Date.now()) mutePending(relay, added);
      return added;
    }),
  ),
  route('DELETE /api/mutes/:id', ({ relay, param }) => removeMute(relay, param('id'))),
];
