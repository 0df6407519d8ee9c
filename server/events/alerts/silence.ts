// Quiet hours and mutes. They silence people's channels only.
import { quietHoursSchema, type Mute, type QuietHours, type RelayEvent } from '../../../shared/contract/alerts.ts';
import { rankOf, SEVERITIES } from '../../../shared/events/event.ts';
import { sha256 } from '../../platform/access/secrets.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';

const quietHours = storedValue('quiet-hours', quietHoursSchema.nullable());

export const readQuietHours = ({ db }: Pick<Relay, 'db'>): QuietHours | null => quietHours.read(db) ?? null;

export function writeQuietHours({ db }: Pick<Relay, 'db'>, hours: QuietHours | null): void {
  quietHours.write(db, hours);
}

/** Whether `time`, as `HH:MM`, is within the hours, which may run over midnight. */
export function isWithin({ from, to }: Pick<QuietHours, 'from' | 'to'>, time: string): boolean {
  return from < to ? time >= from && time < to : time >= from || time < to;
}

const wallClockOf = perRelay(
  ({ settings }) => new Intl.DateTimeFormat('en-GB', { timeZone: settings.EARSHOT_TIME_ZONE, timeStyle: 'short' }),
);

/** The rank of the least severity that may be sent to people at this moment. */
export function leastAudibleRank(relay: Relay, now: number): number {
  const hours = readQuietHours(relay);
  if (!hours || !isWithin(hours, wallClockOf(relay).format(now))) return 0;
  return hours.allow === 'none' ? SEVERITIES.length : rankOf(hours.allow);
}

export function listMutes({ db }: Pick<Relay, 'db'>): Mute[] {
  const sql = 'SELECT id, type, feed_id AS feedId, until FROM mutes WHERE until IS NULL OR until > ?';
  return db.all(sql, new Date().toISOString());
}

export function isMuted(relay: Pick<Relay, 'db'>, event: RelayEvent): boolean {
  return listMutes(relay).some(
    ({ type, feedId }) => (!type || type === event.type) && (!feedId || feedId === event.feedId),
  );
}

/** Muting the same thing again never shortens the mute, so a snooze that is sent late undoes nothing. */
export function addMute(relay: Pick<Relay, 'db'>, { type, feedId, until }: Omit<Mute, 'id'>): Mute {
  const id = sha256(`${type} ${feedId}`).slice(0, 18);
  const known = listMutes(relay).find((mute) => mute.id === id);
  if (known && (known.until === null || (until !== null && until <= known.until))) return known;
  relay.db.run('DELETE FROM mutes WHERE until <= ?', new Date().toISOString());
  relay.db.run('INSERT OR REPLACE INTO mutes (id, type, feed_id, until) VALUES (?, ?, ?, ?)', id, type, feedId, until);
  return { id, type, feedId, until };
}

export function removeMute({ db }: Pick<Relay, 'db'>, id: string): void {
  db.run('DELETE FROM mutes WHERE id = ?', id);
}
