// The relay's identity towards push services.
import { generateKeyPairSync } from 'node:crypto';
import { z } from 'zod';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { isPushContact } from '../../platform/settings/alerts.ts';
import { storedValue } from '../../platform/storage/values.ts';

const vapidKeys = storedValue('vapid-keys', z.object({ publicKey: z.string(), privateKey: z.string() }));

/** Tokens last 12 hours, and Apple asks that they not be renewed more than hourly. */
const TOKEN_REUSE_MS = 4 * 3_600_000;
const NO_CONTACT = 'mailto:earshot@example.com';

function newKeys(): { publicKey: string; privateKey: string } {
  const {
    x = '',
    y = '',
    d = '',
  } = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({ format: 'jwk' });
  const point = Buffer.concat([Buffer.of(4), Buffer.from(x, 'base64url'), Buffer.from(y, 'base64url')]);
  return { publicKey: point.toString('base64url'), privateKey: d };
}

/** The keys are made on the first start and stored, since every subscription is bound to the public key. */
export const pushKeys = perRelay(({ db }) => vapidKeys.readOrCreate(db, newKeys));

const tokensOf = perRelay(() => new Map<string, { authorization: string; madeAt: number }>());

export async function authorizationFor(relay: Relay, origin: string): Promise<string> {
  const known = tokensOf(relay).get(origin);
  if (known && Date.now() - known.madeAt < TOKEN_REUSE_MS) return known.authorization;
  const { getVapidHeaders } = await import('web-push');
  const contact =
    relay.settings.EARSHOT_PUSH_CONTACT ?? (isPushContact(relay.publicUrl) ? relay.publicUrl : NO_CONTACT);
  const { publicKey, privateKey } = pushKeys(relay);
  const authorization = getVapidHeaders(origin, contact, publicKey, privateKey, 'aes128gcm').Authorization;
  tokensOf(relay).set(origin, { authorization, madeAt: Date.now() });
  return authorization;
}
