// The delivery log, and replaying from it.
import type { Delivery } from '../../../shared/contract/outbox.ts';
import type { QueryOf } from '../../../shared/contract/routes.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { afterKey, pageOf } from '../../platform/http/paging.ts';
import { found, route } from '../../platform/http/route.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { getRecord } from '../../platform/sync/records.ts';
import { getChannel, isoOf } from '../channels/store.ts';
import { replay } from './deliveries.ts';
import { wakeOutbox } from './outbox.ts';

function readLog(relay: Pick<Relay, 'db'>, query: QueryOf<'GET /api/deliveries'>): Delivery[] {
  const rows = relay.db.all<Omit<Delivery, 'title' | 'attempts'>>(
    `SELECT CAST(deliveries.id AS TEXT) AS id, channel_id AS channelId, name AS channelName, events.id AS eventId, at, state
     FROM deliveries CROSS JOIN events ON position = event CROSS JOIN channels ON channels.id = channel_id
     WHERE deliveries.id < ?1 AND (?2 IS NULL OR channel_id = ?2) AND (?3 IS NULL OR state = ?3)
     ORDER BY deliveries.id DESC LIMIT ?4`,
    Number(afterKey(query)) || Number.MAX_SAFE_INTEGER,
    query.channelId ?? null,
    query.state ?? null,
    query.limit + 1,
  );
  const sql = 'SELECT at, status, detail FROM attempts WHERE delivery_id = ? ORDER BY id';
  return rows.map((row) => ({
    ...row,
    title: getRecord(relay, 'events', row.eventId)?.title ?? '',
    attempts: relay.db
      .all<{ at: number; status: number | null; detail: string }>(sql, Number(row.id))
      .map((attempt) => ({ ...attempt, at: isoOf(attempt.at) ?? '' })),
  }));
}

function refusePaused(relay: Pick<Relay, 'db'>, channelId: string): void {
  const { paused, name } = found(getChannel(relay, channelId), 'channel');
  if (paused) throw new Problem('channel-paused', `${name} is paused. Resume it, and it gets what it missed.`);
}

export const outboxRoutes = [
  route('GET /api/deliveries', ({ relay, query }) => pageOf(readLog(relay, query), query, ({ id }) => id)),
  route('POST /api/deliveries/replay', ({ relay, body }) => {
    if (body.channelId) refusePaused(relay, body.channelId);
    const replayed = replay(relay, body);
    wakeOutbox(relay, body.channelId);
    return { replayed };
  }),
  route('POST /api/deliveries/:id/replay', ({ relay, param }) => {
    const sql = 'SELECT id, channel_id AS channelId FROM deliveries WHERE id = ?';
    const { id, channelId } = found(relay.db.get<{ id: number; channelId: string }>(sql, param('id')), 'delivery');
    refusePaused(relay, channelId);
    const replayed = replay(relay, { deliveryId: id });
    wakeOutbox(relay, channelId);
    return { replayed };
  }),
];
