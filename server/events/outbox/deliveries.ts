// Makes every change to a delivery. A delivery is pending until a service has taken it, so a crash can repeat it but
// not lose it.
import type { Mute } from '../../../shared/contract/alerts.ts';
import type { DeliveryState } from '../../../shared/contract/outbox.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import type { Outcome } from '../channels/post.ts';

const MAX_STORED_ATTEMPTS = 50;
/** This limit keeps a message that a working service refuses from being sent again after every other one. */
const MAX_EARLY_RETRIES = 5;

export interface Pending {
  id: number;
  eventId: string;
  tag: string | null;
  queuedAt: number;
  dueAt: number;
  tries: number;
}

/**
 * The pending deliveries that one message stands for: one, or for a summary all up to `lastId` that are severe enough.
 */
export interface Span {
  channelId: string;
  firstId: number;
  lastId: number;
  leastRank: number;
}

/** This SQL condition takes its values from `valuesOf`. */
export const IN_SPAN =
  "deliveries.id BETWEEN ?1 AND ?2 AND +channel_id = ?3 AND +state = 'pending' AND deliveries.rank >= ?4";
export const valuesOf = (span: Span): [number, number, string, number] => [
  span.firstId,
  span.lastId,
  span.channelId,
  span.leastRank,
];

const SELECT_PENDING = `SELECT deliveries.id, events.id AS eventId, tag, queued_at AS queuedAt, due_at AS dueAt, tries
  FROM deliveries JOIN events ON position = event WHERE channel_id = ? AND state = 'pending' AND deliveries.rank >= ?`;

export function addDelivery(
  { db }: Pick<Relay, 'db'>,
  channelId: string,
  event: number,
  rank: number,
  state: DeliveryState,
): number {
  const sql = `INSERT INTO deliveries (channel_id, event, rank, state, queued_at, due_at)
    VALUES (?1, ?2, ?3, ?4, ?5, ?5) RETURNING id`;
  return Number(db.get<{ id: number }>(sql, channelId, event, rank, state, Date.now())?.id);
}

/** A channel's pending deliveries, soonest due first. */
export function nextPending({ db }: Pick<Relay, 'db'>, channelId: string, leastRank: number, limit: number): Pending[] {
  return db.all(`${SELECT_PENDING} ORDER BY due_at, deliveries.id LIMIT ?`, channelId, leastRank, limit);
}

export function getPending(
  { db }: Pick<Relay, 'db'>,
  channelId: string,
  leastRank: number,
  id: number,
): Pending | undefined {
  return db.get(`${SELECT_PENDING} AND deliveries.id = ?`, channelId, leastRank, id);
}

export function backlogOf({ db }: Pick<Relay, 'db'>, channelId: string, leastRank: number): Span & { count: number } {
  const sql = `SELECT count(*) AS count, min(id) AS firstId, max(id) AS lastId FROM deliveries
    WHERE channel_id = ? AND state = 'pending' AND rank >= ?`;
  const row = db.get<{ count: number; firstId: number; lastId: number }>(sql, channelId, leastRank);
  return { channelId, leastRank, count: 0, firstId: 0, lastId: 0, ...row };
}

export function wasToldOf({ db }: Pick<Relay, 'db'>, channelId: string, tag: string | null): boolean {
  const sql = `SELECT 1 FROM events CROSS JOIN deliveries ON event = position
    WHERE tag = ? AND +channel_id = ? AND state != 'muted' LIMIT 1`;
  return db.get(sql, tag, channelId) !== undefined;
}

export function settle({ db }: Pick<Relay, 'db'>, span: Span, state: 'sent' | 'summarised' | 'failed'): void {
  db.run(`UPDATE deliveries SET state = ?5, tries = tries + 1 WHERE ${IN_SPAN}`, ...valuesOf(span), state);
}

/** Counts a failed try. With no `dueAt` the deliveries keep their place in the queue. */
export function postpone({ db }: Pick<Relay, 'db'>, span: Span, dueAt: number | null): void {
  const sql = `UPDATE deliveries SET due_at = coalesce(?5, due_at), tries = tries + 1 WHERE ${IN_SPAN}`;
  db.run(sql, ...valuesOf(span), dueAt);
}

/** A summary's attempts are noted on the first of its deliveries. The very first attempt always stays. */
export function recordAttempt(
  { db }: Pick<Relay, 'db'>,
  deliveryId: number,
  at: number,
  { status, detail }: Outcome,
): void {
  const insert =
    'INSERT INTO attempts (delivery_id, at, status, detail) SELECT id, ?, ?, ? FROM deliveries WHERE id = ?';
  db.run(insert, at, status, detail, deliveryId);
  const prune = `DELETE FROM attempts WHERE id IN (SELECT id FROM attempts WHERE delivery_id = ?1
    AND id > (SELECT min(id) FROM attempts WHERE delivery_id = ?1) ORDER BY id DESC LIMIT -1 OFFSET ?2)`;
  db.run(prune, deliveryId, MAX_STORED_ATTEMPTS - 1);
}

const RETRY_NOW = `UPDATE deliveries INDEXED BY deliveries_retrying SET due_at = queued_at, hurried = hurried + 1
  WHERE channel_id = ? AND state = 'pending' AND tries > 0 AND due_at > queued_at AND hurried < ${MAX_EARLY_RETRIES}`;

/** Makes the deliveries that wait for a retry due now, in their original order. */
export function retryNow({ db }: Pick<Relay, 'db'>, channelId: string): void {
  db.run(RETRY_NOW, channelId);
}

/** Retries a group's deliveries now, so that a recovery does not overtake its failure and then get replaced by it. */
export function retryGroupNow({ db }: Pick<Relay, 'db'>, channelId: string, tag: string): void {
  db.run(`${RETRY_NOW} AND event IN (SELECT position FROM events WHERE tag = ?)`, channelId, tag);
}

export function failPending({ db }: Pick<Relay, 'db'>, channelId: string): void {
  db.run("UPDATE deliveries SET state = 'failed' WHERE channel_id = ? AND state = 'pending'", channelId);
}

export function mutePending({ db }: Pick<Relay, 'db'>, { type, feedId }: Mute): void {
  const sql = `UPDATE deliveries SET state = 'muted' WHERE state = 'pending'
    AND channel_id IN (SELECT id FROM channels WHERE kind != 'webhook')
    AND EXISTS (SELECT 1 FROM events WHERE position = event AND (?1 IS NULL OR type = ?1) AND (?2 IS NULL OR feed_id = ?2))`;
  db.run(sql, type, feedId);
}

/** Queues one delivery again whatever became of it, or else every failure, of one channel or all. Returns how many. */
export function replay({ db }: Pick<Relay, 'db'>, which: { deliveryId: number } | { channelId?: string }): number {
  const sql = `UPDATE deliveries SET state = 'pending', queued_at = ?1, due_at = ?1, tries = 0, hurried = 0
    WHERE channel_id IN (SELECT id FROM channels WHERE NOT paused)`;
  return 'deliveryId' in which
    ? db.run(`${sql} AND id = ?2`, Date.now(), which.deliveryId)
    : db.run(`${sql} AND state = 'failed' AND (?2 IS NULL OR channel_id = ?2)`, Date.now(), which.channelId ?? null);
}
