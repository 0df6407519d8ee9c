// Validates a push subscription, since any viewer may hand one in and the relay then posts to its endpoint.
import { ECDH } from 'node:crypto';
import { z } from 'zod';
import { Problem } from '../../../shared/platform/problem.ts';
import { isAllowedHost } from '../../platform/network/addresses.ts';

const PUSH_SERVICES =
  /^((fcm|android)\.googleapis\.com|jmt17\.google\.com|updates\.push\.services\.mozilla\.com|[\w.-]+\.(notify\.windows|push\.apple)\.com)$/;

function isCurvePoint(key: string): boolean {
  try {
    return ECDH.convertKey(key, 'prime256v1', 'base64url', 'base64url') === key;
  } catch {
    return false;
  }
}

/** Some browsers and libraries pad their keys, or use the other alphabet. */
const base64 = z.string().transform((key) => Buffer.from(key, 'base64').toString('base64url'));

/** The contract bounds the keys. Whether they can be used takes Node's cryptography to tell. */
export const usableKeys = z.object({
  keys: z.object({
    p256dh: base64.refine(isCurvePoint, 'must be an uncompressed P-256 public key'),
    auth: base64.refine((key) => Buffer.from(key, 'base64url').length === 16, 'must be 16 bytes'),
  }),
});

export function checkEndpoint(endpoint: string, allowHosts: readonly string[]): void {
  const url = new URL(endpoint);
  if (isAllowedHost(url, allowHosts) || (url.protocol === 'https:' && PUSH_SERVICES.test(url.host))) return;
  const detail = `${url.host} is not a known push service reached over https. To allow it, add it to EARSHOT_ALLOW_HOSTS.`;
  throw new Problem('address-refused', detail);
}
