// Whose each push subscription is, and whether its pushes are being shown.
import { z } from 'zod';
import type { Caller } from '../../../shared/contract/access.ts';
import type { PushCheckup } from '../../../shared/contract/push.ts';
import type { BodyOf } from '../../../shared/contract/routes.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Role } from '../../../shared/platform/roles.ts';
import { listDevices } from '../../platform/access/devices.ts';
import { sha256 } from '../../platform/access/secrets.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import * as channels from '../channels/store.ts';

const goneEndpointHashes = storedValue('gone-endpoints', z.array(z.string()));

const MOST_FOR_ONE_CALLER = 500;
const GONE_REMEMBERED = 100;
const TIME_TO_SHOW_MS = 30_000;

interface Subscriber {
  deviceId: string;
  role: Role;
  /** Where this browser has the app, which the relay may not know as its own address. */
  origin: string | null;
  installed: 0 | 1 | null;
  permission: PushCheckup['permission'];
  shownAt: number | null;
  unshownSince: number | null;
}

export function subscriberOf({ db }: Pick<Relay, 'db'>, channelId: string): Subscriber | undefined {
  const sql = `SELECT device_id AS deviceId, role, origin, installed, permission, shown_at AS shownAt,
    unshown_since AS unshownSince FROM push_subscriptions WHERE channel_id = ?`;
  return db.get(sql, channelId);
}

export function subscriptionsOf(relay: Pick<Relay, 'db'>, deviceId: string): channels.StoredChannel[] {
  return relay.db
    .all<{ id: string }>('SELECT channel_id AS id FROM push_subscriptions WHERE device_id = ?', deviceId)
    .flatMap(({ id }) => channels.getChannel(relay, id) ?? []);
}

/** A browser has one subscription, so a new endpoint takes over its filters and backlog. A script may have many. */
export function saveSubscription(
  relay: Pick<Relay, 'db'>,
  caller: Caller,
  given: BodyOf<'POST /api/push/subscriptions'>,
): { id: string; isFreshStart: boolean } {
  const isBrowser = listDevices(relay).some(({ id, kind }) => id === caller.id && kind === 'browser');
  const own = subscriptionsOf(relay, caller.id);
  const same = channels.allChannels(relay).find(({ kind, url }) => kind === 'push' && url === given.endpoint);
  const known = same ?? (isBrowser ? own[0] : undefined);
  if (!known && own.length >= MOST_FOR_ONE_CALLER) {
    throw new Problem('too-many-subscriptions', `One token may have ${MOST_FOR_ONE_CALLER} push subscriptions.`);
  }
  const chosen = { name: caller.name, url: given.endpoint, secret: JSON.stringify(given.keys) };
  if (known) channels.changeChannel(relay, known, chosen);
  const id = known?.id ?? channels.addChannel(relay, 'push', chosen);
  if (isBrowser) for (const other of own) if (other.id !== id) channels.removeChannel(relay, other.id);
  relay.db.run(
    `INSERT INTO push_subscriptions (channel_id, device_id, role, origin, installed, permission)
     VALUES (?1, ?2, ?3, ?4, ?5, ?6) ON CONFLICT DO UPDATE
     SET device_id = ?2, role = ?3, origin = ?4, installed = ?5, permission = ?6, unshown_since = iif(?7, unshown_since, NULL)`,
    id,
    caller.id,
    caller.role,
    given.origin ?? null,
    given.installed === undefined ? null : Number(given.installed),
    isBrowser ? 'granted' : null,
    Number(Boolean(same)),
  );
  return { id, isFreshStart: !same || same.paused === 1 };
}

export function recordPermission(
  { db }: Pick<Relay, 'db'>,
  channelId: string,
  permission: PushCheckup['permission'],
): void {
  db.run('UPDATE push_subscriptions SET permission = ? WHERE channel_id = ?', permission, channelId);
}

const goneEndpoints = ({ db }: Pick<Relay, 'db'>): string[] => goneEndpointHashes.read(db) ?? [];

/** A browser can go on offering a subscription that its service has ended, and has to be told to make another. */
export const wasGone = (relay: Pick<Relay, 'db'>, endpoint: string): boolean =>
  goneEndpoints(relay).includes(sha256(endpoint));

/** Removes a subscription that its service has ended. Returns whether that leaves a paired device without pushes. */
export function dropGoneSubscription(relay: Pick<Relay, 'db'>, channel: channels.StoredChannel): boolean {
  const device = listDevices(relay).find(({ id }) => id === subscriberOf(relay, channel.id)?.deviceId);
  channels.removeChannel(relay, channel.id);
  goneEndpointHashes.write(relay.db, [...goneEndpoints(relay), sha256(channel.url)].slice(-GONE_REMEMBERED));
  return device?.kind === 'browser';
}

/** A quick phone's receipt can come before the service's own answer, so both go by when the push was sent. */
export function recordAccepted({ db }: Pick<Relay, 'db'>, channelId: string, sentAt: number): void {
  const sql = `UPDATE push_subscriptions SET unshown_since = ?1
    WHERE channel_id = ?2 AND unshown_since IS NULL AND coalesce(shown_at, 0) < ?1`;
  db.run(sql, sentAt, channelId);
}

export function recordShown(
  { db }: Pick<Relay, 'db'>,
  { id, acceptedAt }: channels.StoredChannel,
  sentAt: number,
): void {
  const sql = `UPDATE push_subscriptions SET shown_at = ?1, unshown_since = iif(?2 > ?1, ?2, NULL)
    WHERE channel_id = ?3 AND coalesce(shown_at, 0) < ?1`;
  db.run(sql, Math.min(sentAt, Date.now()), acceptedAt, id);
}

export function checkupOf(relay: Pick<Relay, 'db'>, channel: channels.StoredChannel): PushCheckup {
  const {
    deviceId = '',
    installed = null,
    permission = null,
    shownAt = null,
    unshownSince = null,
  } = subscriberOf(relay, channel.id) ?? {};
  return {
    ...channels.describeDestination(relay, channel),
    deviceId,
    installed: installed === null ? null : installed === 1,
    permission,
    shownAt: channels.isoOf(shownAt),
    // A script sends no receipts.
    notShown: permission !== null && unshownSince !== null && Date.now() - unshownSince > TIME_TO_SHOW_MS,
  };
}
