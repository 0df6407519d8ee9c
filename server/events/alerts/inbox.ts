// Lists stored events, keeps their shared read state, and prunes old ones.
import { setImmediate as yieldToRequests } from 'node:timers/promises';
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import type { Page, PageQuery } from '../../../shared/contract/declaration.ts';
import { BADGE_WINDOW, type EventType } from '../../../shared/events/event.ts';
import { afterKey, pageOf } from '../../platform/http/paging.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { getRecord, putRecord, removeRecord } from '../../platform/sync/records.ts';

/** How many events one transaction changes, so that requests are answered between them. */
const BATCH = 200;

export function listEvents(relay: Pick<Relay, 'db'>, query: PageQuery & { type?: EventType }): Page<RelayEvent> {
  const rows = relay.db.all<{ position: number; id: string }>(
    'SELECT position, id FROM events WHERE position < ?1 AND (?2 IS NULL OR type = ?2) ORDER BY position DESC LIMIT ?3',
    Number(afterKey(query)) || Number.MAX_SAFE_INTEGER,
    query.type ?? null,
    query.limit + 1,
  );
  const { items, next } = pageOf(rows, query, ({ position }) => String(position));
  return { items: items.flatMap(({ id }) => getRecord(relay, 'events', id) ?? []), next };
}

export function unreadCount({ db }: Pick<Relay, 'db'>): number {
  const sql = 'SELECT count(*) AS n FROM (SELECT read FROM events ORDER BY position DESC LIMIT ?) WHERE NOT read';
  return db.get<{ n: number }>(sql, BADGE_WINDOW)?.n ?? 0;
}

async function inBatches(
  relay: Pick<Relay, 'db' | 'stopping'>,
  ids: string[],
  change: (id: string) => void,
): Promise<void> {
  for (let start = 0; start < ids.length; start += BATCH) {
    relay.stopping.throwIfAborted();
    relay.db.transaction(() => ids.slice(start, start + BATCH).forEach(change));
    await yieldToRequests();
  }
}

/** `upTo` is the time of the newest event that the reader saw, so one that came meanwhile stays unread. */
export async function markRead(
  relay: Pick<Relay, 'db' | 'signals' | 'stopping'>,
  ids: string[],
  upTo: string | null,
): Promise<void> {
  const older = upTo ? relay.db.all<{ id: string }>('SELECT id FROM events WHERE NOT read AND at <= ?', upTo) : [];
  await inBatches(relay, [...ids, ...older.map(({ id }) => id).reverse()], (id) => {
    const event = getRecord(relay, 'events', id);
    if (!event) return;
    relay.db.run('UPDATE events SET read = 1 WHERE id = ?', id);
    putRecord(relay, 'events', { ...event, read: true });
  });
}

/** Removes the events that are too old or too many, with their deliveries, unless one of those is still pending. */
export async function pruneEvents(relay: Pick<Relay, 'db' | 'signals' | 'settings' | 'stopping'>): Promise<void> {
  const { EARSHOT_EVENTS_KEPT, EARSHOT_EVENT_DAYS } = relay.settings;
  const isSettled = "NOT EXISTS (SELECT 1 FROM deliveries WHERE event = position AND +state = 'pending')";
  const old = relay.db.all<{ id: string }>(
    `SELECT id FROM events WHERE (at < ? OR position <= (SELECT max(position) FROM events) - ?) AND ${isSettled}`,
    new Date(Date.now() - EARSHOT_EVENT_DAYS * 86_400_000).toISOString(),
    EARSHOT_EVENTS_KEPT,
  );
  await inBatches(
    relay,
    old.map(({ id }) => id),
    (id) => {
      if (relay.db.run(`DELETE FROM events WHERE id = ? AND ${isSettled}`, id) > 0) removeRecord(relay, 'events', id);
    },
  );
}
