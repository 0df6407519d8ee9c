// Every destination is a row of `channels`, a device's push subscription too, so that one outbox serves them all.
import { filterSchema, type Destination, type Filter } from '../../../shared/contract/channels.ts';
import type { ChannelKind } from '../../../shared/events/channel.ts';
import type { Severity } from '../../../shared/events/event.ts';
import { newId } from '../../platform/access/secrets.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { parseStored } from '../../platform/storage/stored-json.ts';

export interface StoredChannel {
  id: string;
  kind: ChannelKind | 'push';
  name: string;
  url: string;
  /** A webhook's signing secret, ntfy's token, or a subscription's keys as JSON. */
  secret: string | null;
  /** The event types as a JSON list, or null for all. */
  types: string | null;
  minSeverity: Severity;
  createdAt: number;
  paused: 0 | 1;
  problem: string | null;
  failingSince: number | null;
  /** The end of a wait that the service asked for. */
  notBefore: number;
  acceptedAt: number | null;
}

const SELECT = `SELECT id, kind, name, url, secret, types, min_severity AS minSeverity, created_at AS createdAt, paused,
  problem, failing_since AS failingSince, not_before AS notBefore, accepted_at AS acceptedAt FROM channels`;

export const allChannels = ({ db }: Pick<Relay, 'db'>): StoredChannel[] => db.all(SELECT);

export const getChannel = ({ db }: Pick<Relay, 'db'>, id: string): StoredChannel | undefined =>
  db.get(`${SELECT} WHERE id = ?`, id);

/** A program takes every event as it comes. People get quiet hours, mutes and summaries. */
export const isForPeople = ({ kind }: StoredChannel): boolean => kind !== 'webhook';

export const filterOf = ({ types, minSeverity }: StoredChannel): Filter => ({
  types: parseStored(filterSchema.shape.types, types ?? 'null', "channel's filter"),
  minSeverity,
});

type Chosen = Pick<StoredChannel, 'name' | 'url' | 'secret'> & Filter;

export function addChannel(
  relay: Pick<Relay, 'db'>,
  kind: StoredChannel['kind'],
  chosen: Omit<Chosen, keyof Filter> & Partial<Filter>,
): string {
  const { name, url, secret, types, minSeverity = 'info' } = chosen;
  const id = newId();
  const sql = `INSERT INTO channels (id, kind, name, url, secret, types, min_severity, created_at)
    VALUES (?, ?, ?, ?, ?, ?, ?, ?)`;
  relay.db.run(sql, id, kind, name, url, secret, types ? JSON.stringify(types) : null, minSeverity, Date.now());
  return id;
}

/** What is undefined in `change` stays as it is. */
export function changeChannel({ db }: Pick<Relay, 'db'>, channel: StoredChannel, change: Partial<Chosen>): void {
  const { name = channel.name, url = channel.url, secret = channel.secret, minSeverity = channel.minSeverity } = change;
  const types = change.types === undefined ? channel.types : change.types && JSON.stringify(change.types);
  const sql = 'UPDATE channels SET name = ?, url = ?, secret = ?, types = ?, min_severity = ? WHERE id = ?';
  db.run(sql, name, url, secret, types, minSeverity, channel.id);
}

/** Removes a channel and, with it, its deliveries. */
export function removeChannel({ db }: Pick<Relay, 'db'>, id: string): void {
  db.run('DELETE FROM channels WHERE id = ?', id);
}

export const isoOf = (time: number | null): string | null => (time === null ? null : new Date(time).toISOString());

export function describeDestination({ db }: Pick<Relay, 'db'>, channel: StoredChannel): Destination {
  const { id, name, url, paused, problem, acceptedAt } = channel;
  const sql = 'SELECT count(*) AS n FROM deliveries WHERE channel_id = ? AND state = ?';
  const countOf = (state: string): number => db.get<{ n: number }>(sql, id, state)?.n ?? 0;
  return {
    id,
    name,
    host: new URL(url).hostname,
    ...filterOf(channel),
    state: paused ? 'paused' : problem ? 'failing' : 'working',
    problem,
    acceptedAt: isoOf(acceptedAt),
    waiting: countOf('pending'),
    failed: countOf('failed'),
  };
}

/** Lists show the oldest first. */
export const listKeyOf = ({ createdAt, id }: StoredChannel): string => `${isoOf(createdAt)} ${id}`;
