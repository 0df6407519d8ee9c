// Paired browsers and issued tokens. Only a token's hash is stored.
import type { Caller, Device } from '../../../shared/contract/access.ts';
import type { Role } from '../../../shared/platform/roles.ts';
import type { Relay } from '../relay/relay.ts';
import { newId, newSecret, sha256 } from './secrets.ts';

const COLUMNS = 'id, kind, name, role, created_at AS createdAt, last_seen_at AS lastSeenAt';
const SEEN_PRECISION_MS = 5 * 60_000;

export function addDevice(
  { db }: Pick<Relay, 'db'>,
  kind: Device['kind'],
  name: string,
  role: Role,
): Caller & { token: string } {
  const [id, token] = [newId(), newSecret()];
  const sql = 'INSERT INTO devices (id, kind, name, role, token_hash, created_at) VALUES (?, ?, ?, ?, ?, ?)';
  db.run(sql, id, kind, name, role, sha256(token), new Date().toISOString());
  return { id, name, role, token };
}

export function listDevices({ db }: Pick<Relay, 'db'>): Device[] {
  return db.all(`SELECT ${COLUMNS} FROM devices WHERE revoked_at IS NULL`);
}

/** A revoked device stays known, so that it can be told to erase its copy. */
export function deviceWithToken({ db, log }: Pick<Relay, 'db' | 'log'>, token: string): Caller | 'revoked' | null {
  const sql = `SELECT ${COLUMNS}, revoked_at AS revokedAt FROM devices WHERE token_hash = ?`;
  const device = db.get<Device & { revokedAt: string | null }>(sql, sha256(token));
  if (!device) return null;
  if (device.revokedAt) return 'revoked';
  if (!device.lastSeenAt || Date.now() - Date.parse(device.lastSeenAt) > SEEN_PRECISION_MS) {
    try {
      db.run('UPDATE devices SET last_seen_at = ? WHERE id = ?', new Date().toISOString(), device.id);
    } catch (error) {
      // Reading goes on when the disk is full.
      log.warn({ err: error }, 'could not note a visit');
    }
  }
  return { id: device.id, name: device.name, role: device.role };
}

export function revokeDevice({ db, signals }: Pick<Relay, 'db' | 'signals'>, id: string): boolean {
  return db.transaction(() => {
    const sql = 'UPDATE devices SET revoked_at = ? WHERE id = ? AND revoked_at IS NULL';
    const revoked = db.run(sql, new Date().toISOString(), id) > 0;
    // The signal is sent inside the transaction, so that what listeners delete for the device goes with it.
    if (revoked) signals.emit('revoked', id);
    return revoked;
  });
}
