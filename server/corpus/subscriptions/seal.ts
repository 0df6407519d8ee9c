// Encrypts an address, such as a private feed's or a cover's, so that a phone can send it back but not read or forge
// it.
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { linksIn } from '../../../shared/corpus/feeds/pasted.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import { secretsOf } from '../feeds/secrets.ts';

const sealKey = storedValue('seal-key', z.string());

const PREFIX = 'sealed:';

const keyOf = ({ db }: Pick<Relay, 'db'>): Buffer =>
  Buffer.from(
    sealKey.readOrCreate(db, () => randomBytes(32).toString('hex')),
    'hex',
  );

export const isSealed = (text: string): boolean => text.startsWith(PREFIX);

export function seal(relay: Pick<Relay, 'db'>, address: string): string {
  const nonce = randomBytes(12);
  const cipher = createCipheriv('aes-256-gcm', keyOf(relay), nonce);
  const body = Buffer.concat([cipher.update(address), cipher.final()]);
  return PREFIX + Buffer.concat([nonce, cipher.getAuthTag(), body]).toString('base64url');
}

/** What a phone sends to mean `address`: the address, unless it has a secret or would not survive being pasted. */
export function inputFor(relay: Pick<Relay, 'db'>, address: string): string {
  return secretsOf(address).length > 0 || linksIn(address)[0] !== address ? seal(relay, address) : address;
}

export function unseal(relay: Pick<Relay, 'db'>, sealed: string): string {
  const [key, bytes] = [keyOf(relay), Buffer.from(sealed.slice(PREFIX.length), 'base64url')];
  try {
    const decipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(0, 12), { authTagLength: 16 });
    decipher.setAuthTag(bytes.subarray(12, 28));
    return Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString();
  } catch {
    throw new Problem('bad-seal', 'That sealed address is damaged or from another relay. Paste the link again.');
  }
}
