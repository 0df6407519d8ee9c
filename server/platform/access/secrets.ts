import { createHash, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';

export const newSecret = (): string => randomBytes(32).toString('base64url');

/** An id that is short, unguessable, and safe in a path or a header. */
export const newId = (): string => randomBytes(9).toString('hex');

export const sha256 = (content: string | Buffer): string => createHash('sha256').update(content).digest('hex');

/** Compares two secrets in constant time. */
export function isSameSecret(given: string, expected: string): boolean {
  return timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(expected)));
}

/** `signature` is an X-Hub-Signature-256 header, which GitHub and many webhook tools send. */
export function isHubSigned(secret: string, signature: string | undefined, body: Buffer): boolean {
  return isSameSecret(signature ?? '', `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`);
}
