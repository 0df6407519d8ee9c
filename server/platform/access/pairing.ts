// Pairing codes: short enough to type, good once, and too many to guess at the rate allowed.
import { randomInt } from 'node:crypto';
import type { Pairing } from '../../../shared/contract/access.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Role } from '../../../shared/platform/roles.ts';
import { perRelay, type Relay } from '../relay/relay.ts';
import { sha256 } from './secrets.ts';

export const PAIRING = {
  /** The alphabet leaves out I, L, O, U, 0 and 1, which get misread. */
  alphabet: 'ABCDEFGHJKMNPQRSTVWXYZ23456789',
  length: 8,
  minutes: 15,
  wrongTriesPerMinute: 10,
};

/** Wrong tries are counted for the whole relay, since behind a tunnel every visitor has the same address. */
const wrongTries = perRelay((): number[] => []);

const hashOf = (code: string): string => sha256(code.toUpperCase().replace(/[^A-Z0-9]/g, ''));

export function createPairing(relay: Pick<Relay, 'db' | 'publicUrl'>, role: Role, origin = relay.publicUrl): Pairing {
  const letters = Array.from({ length: PAIRING.length }, () => PAIRING.alphabet[randomInt(PAIRING.alphabet.length)]);
  const code = `${letters.slice(0, 4).join('')}-${letters.slice(4).join('')}`;
  const expiresAt = new Date(Date.now() + PAIRING.minutes * 60_000).toISOString();
  relay.db.run('DELETE FROM pairings WHERE expires_at < ?', new Date().toISOString());
  relay.db.run('INSERT INTO pairings (code_hash, role, expires_at) VALUES (?, ?, ?)', hashOf(code), role, expiresAt);
  return { code, url: origin + paths.pair(code), role, expiresAt };
}

/** Uses the code up, and returns the role that it grants. */
export function redeemPairing(relay: Relay, code: string): Role {
  const now = Date.now();
  const tries = wrongTries(relay);
  while (tries[0] !== undefined && tries[0] <= now - 60_000) tries.shift();
  if (tries.length >= PAIRING.wrongTriesPerMinute) {
    const retryAfterSeconds = Math.ceil(((tries[0] ?? now) + 60_000 - now) / 1000);
    const detail = `Too many wrong codes were tried. Try again in ${retryAfterSeconds} seconds.`;
    throw new Problem('too-many-tries', detail, { retryAfterSeconds });
  }
  const sql = 'DELETE FROM pairings WHERE code_hash = ? AND expires_at > ? RETURNING role';
  const [pairing] = relay.db.all<{ role: Role }>(sql, hashOf(code), new Date(now).toISOString());
  if (pairing) return pairing.role;
  tries.push(now);
  throw new Problem('wrong-code', `That code is wrong, used already or over ${PAIRING.minutes} minutes old.`);
}
