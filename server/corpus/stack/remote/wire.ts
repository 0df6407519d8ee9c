// HTTP to a podcast_scraper server: connections that stay open, limits of time and size, and patience with a busy one.
import { setTimeout as delay } from 'node:timers/promises';
import { createGunzip } from 'node:zlib';
import { Problem } from '../../../../shared/platform/problem.ts';
import { readBody } from '../../../platform/network/body.ts';
import { basicAuthorization } from '../../../platform/network/credentials.ts';
import { isTimeout, request, type Answer } from '../../../platform/network/request.ts';
import { retry, Retryable, retryAfterMs } from '../../../platform/network/retry.ts';
import { perRelay, type Relay } from '../../../platform/relay/relay.ts';

const MAX_REPLY_BYTES = 64 * 2 ** 20;
/** How often a request is sent when it gets 429, and how often a read is when it gets nothing or a gateway's error. */
const ATTEMPTS = { busy: 8, failed: 3 };
const LONGEST_PAUSE_MS = 30_000;
const backoffMs = (attempt: number): number => 100 * 2 ** (attempt - 1);
/** After these, the request is known not to have left. */
const NEVER_SENT = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'UND_ERR_CONNECT_TIMEOUT'];

export type Query = Record<string, string | number | boolean | undefined>;

export interface StackRequest {
  method?: 'GET' | 'POST' | 'PUT';
  /** From the server's root, already percent-encoded. */
  route: string;
  query?: Query;
  body?: unknown;
  headers?: Record<string, string>;
  maxBytes?: number;
  signal?: AbortSignal;
}

export type Reply = Pick<Answer, 'status' | 'headers'> & { bytes: Buffer };

/** The server's root. People paste its API's address as often as its own. */
export function rootOf({ settings }: Pick<Relay, 'settings'>): URL {
  return new URL((settings.EARSHOT_STACK_URL ?? '').replace(/[?#].*/s, '').replace(/\/api(\/health)?\/?$/, ''));
}

const lineOf = perRelay((relay) => {
  const root = rootOf(relay);
  const key = relay.settings.EARSHOT_STACK_KEY;
  const pool = import('undici').then(({ Pool }) => new Pool(root.origin, { headersTimeout: 0 }));
  relay.onStop(async () => (await pool).destroy());
  return {
    pool,
    origin: root.origin,
    prefix: root.pathname.replace(/\/$/, ''),
    headers: { ...(key && { 'x-operator-key': key }), authorization: basicAuthorization(root) },
    /** A 429 holds back every request, not only the one that got it. */
    quietUntil: 0,
  };
});

/** Spaces become `%20`, not `+`, which only a form would read back. */
function searchOf(query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined);
  const pairs = given.map(([name, value]) => `${name}=${encodeURIComponent(Buffer.from(String(value)).toString())}`);
  return pairs.length > 0 ? `?${pairs.join('&')}` : '';
}

export const encodePath = (path: string): string =>
  Buffer.from(path).toString().split('/').map(encodeURIComponent).join('/');

function problemOf(relay: Pick<Relay, 'settings'>, error: unknown): Problem {
  if (error instanceof Problem) return error;
  const seconds = relay.settings.EARSHOT_STACK_TIMEOUT_SECONDS;
  if (isTimeout(error)) return new Problem('stack-timeout', `The stack did not answer within ${seconds} s.`);
  const { code = 'no answer' } = error as { code?: string };
  const detail = `The stack at ${rootOf(relay).host} cannot be reached (${code}). Check that it runs, and EARSHOT_STACK_URL.`;
  return new Problem('stack-unreachable', detail, NEVER_SENT.includes(code) ? { neverSent: true } : {});
}

/**
 * Sends one request and hands its reply to `read`, which must consume the body. The time limit covers `read` too, until
 * it calls `keepOpen`; from then on only a silence ends the reply. Redirects are not followed, as they would carry the key.
 */
export async function exchange<Result>(
  relay: Relay,
  { method = 'GET', route, query, body, headers, signal }: StackRequest,
  read: (reply: Answer) => Promise<Result>,
): Promise<Result> {
  const line = lineOf(relay);
  const timeoutMs = Math.ceil(relay.settings.EARSHOT_STACK_TIMEOUT_SECONDS * 1000);
  const signals = [signal, relay.stopping];
  // Not a URL, which would resolve the dots in a route.
  const target = { origin: line.origin, pathname: line.prefix + route, search: searchOf(query) };
  try {
    const reply = await request(target, {
      method,
      headers: { ...line.headers, ...headers, ...(body !== undefined && { 'content-type': 'application/json' }) },
      body: body === undefined ? null : JSON.stringify(body),
      via: await line.pool,
      bodyTimeout: timeoutMs,
      timeoutMs,
      signals,
    });
    return await read(reply);
  } catch (error) {
    for (const each of signals) each?.throwIfAborted();
    throw problemOf(relay, error);
  }
}

export async function collect({ status, headers, body }: Answer, maxBytes = MAX_REPLY_BYTES): Promise<Reply> {
  const tooLarge = (): Problem =>
    new Problem('stack-reply-too-large', `The stack's reply is over ${Math.ceil(maxBytes / 2 ** 20)} MB.`);
  const sent = await readBody(body, maxBytes, tooLarge);
  if (headers['content-encoding'] !== 'gzip') return { status, headers, bytes: sent };
  return { status, headers, bytes: await readBody(createGunzip().end(sent), maxBytes, tooLarge) };
}

/** The whole reply, of any status. Only a read is ever repeated, but for a 429, which says that nothing was done. */
export async function send(relay: Relay, ask: StackRequest): Promise<Reply> {
  const line = lineOf(relay);
  const asking = { ...ask, headers: ask.headers ?? { 'accept-encoding': 'gzip' } };
  const tries = (ask.method ?? 'GET') === 'GET' ? ATTEMPTS.failed : 1;
  return retry({ backoffMs, signal: relay.stopping }, async (attempt) => {
    const quietMs = line.quietUntil - performance.now();
    if (quietMs > 0) await delay(quietMs, null, { signal: relay.stopping });
    const reply = await exchange(relay, asking, (data) => collect(data, ask.maxBytes)).catch((error: unknown) => {
      const wasDropped = error instanceof Problem && error.code === 'stack-unreachable' && !error.extra.neverSent;
      throw wasDropped ? new Retryable(error, tries) : error;
    });
    if (reply.status === 429 && attempt < ATTEMPTS.busy) {
      const askedMs = retryAfterMs(reply.headers) || backoffMs(attempt);
      line.quietUntil = Math.max(line.quietUntil, performance.now() + Math.min(askedMs, LONGEST_PAUSE_MS));
      throw new Retryable(reply, ATTEMPTS.busy, 0);
    }
    if ([502, 503].includes(reply.status) && attempt < tries) throw new Retryable(reply, tries);
    return reply;
  });
}
