// HTTP to a podcast_scraper server: connections that stay open, limits of time and size, and patience with a busy one.
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { Dispatcher } from 'undici';
import { Problem } from '../../../../shared/platform/problem.ts';
import { unescaped } from '../../../../shared/platform/protocols/uri.ts';
import { perRelay, type Relay } from '../../../platform/relay/relay.ts';

const MAX_REPLY_BYTES = 64 * 2 ** 20;
/** How often a request is sent when it gets 429, and how often a read is when it gets nothing or a gateway's error. */
const ATTEMPTS = { busy: 8, failed: 3 };
const PAUSE_MS = { first: 100, longest: 30_000 };
/** After these, the request is known not to have left. */
const NEVER_SENT = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'UND_ERR_CONNECT_TIMEOUT'];

export type Query = Record<string, string | number | boolean | undefined>;

export interface Ask {
  method?: 'GET' | 'POST' | 'PUT';
  /** From the server's root, already percent-encoded. */
  route: string;
  query?: Query;
  body?: unknown;
  headers?: Record<string, string>;
  maxBytes?: number;
  signal?: AbortSignal;
}

export interface Reply {
  status: number;
  headers: Dispatcher.ResponseData['headers'];
  bytes: Buffer;
}

/** The server's root. People paste its API's address as often as its own. */
export function rootOf({ settings }: Relay): URL {
  return new URL((settings.EARSHOT_STACK_URL ?? '').replace(/[?#].*/s, '').replace(/\/api(\/health)?\/?$/, ''));
}

const lineOf = perRelay((relay) => {
  const { origin, pathname, username, password } = rootOf(relay);
  const key = relay.settings.EARSHOT_STACK_KEY;
  const login = Buffer.from(`${unescaped(username)}:${unescaped(password)}`).toString('base64');
  const pool = import('undici').then(({ Pool }) => new Pool(origin, { headersTimeout: 0 }));
  relay.onStop(async () => (await pool).destroy());
  return {
    pool,
    prefix: pathname.replace(/\/$/, ''),
    headers: { ...(key && { 'x-operator-key': key }), ...(username && { authorization: `Basic ${login}` }) },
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

function problemOf(relay: Relay, error: unknown): Problem {
  if (error instanceof Problem) return error;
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
  { method = 'GET', route, query, body, headers, signal }: Ask,
  read: (reply: Dispatcher.ResponseData, keepOpen: () => void) => Promise<Result>,
): Promise<Result> {
  const line = lineOf(relay);
  const seconds = relay.settings.EARSHOT_STACK_TIMEOUT_SECONDS;
  const pool = await line.pool;
  const ending = new AbortController();
  const end = (): void => ending.abort();
  const timer = setTimeout(() => {
    ending.abort(new Problem('stack-timeout', `The stack did not answer within ${seconds} s.`));
  }, seconds * 1000);
  const signals = signal ? [signal, relay.stopping] : [relay.stopping];
  for (const each of signals) each.addEventListener('abort', end);
  try {
    for (const each of signals) each.throwIfAborted();
    const reply = await pool.request({
      method,
      path: line.prefix + route + searchOf(query),
      headers: { ...line.headers, ...headers, ...(body !== undefined && { 'content-type': 'application/json' }) },
      body: body === undefined ? null : JSON.stringify(body),
      bodyTimeout: Math.ceil(seconds * 1000),
      signal: ending.signal,
    });
    return await read(reply, () => clearTimeout(timer));
  } catch (error) {
    for (const each of signals) each.throwIfAborted();
    throw problemOf(relay, error);
  } finally {
    clearTimeout(timer);
    for (const each of signals) each.removeEventListener('abort', end);
  }
}

export async function collect(reply: Dispatcher.ResponseData, maxBytes = MAX_REPLY_BYTES): Promise<Reply> {
  const tooLarge = (): Problem =>
    new Problem('stack-reply-too-large', `The stack's reply is over ${Math.ceil(maxBytes / 2 ** 20)} MB.`);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of reply.body as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk);
  }
  let bytes = Buffer.concat(chunks);
  if (reply.headers['content-encoding'] === 'gzip') {
    bytes = await promisify(gunzip)(bytes, { maxOutputLength: maxBytes }).catch((error: unknown) => {
      throw error instanceof RangeError ? tooLarge() : error;
    });
  }
  return { status: reply.statusCode, headers: reply.headers, bytes };
}

/** The whole reply, of any status. Only a read is ever repeated, but for a 429, which says that nothing was done. */
export async function send(relay: Relay, ask: Ask): Promise<Reply> {
  const line = lineOf(relay);
  const asking = { ...ask, headers: ask.headers ?? { 'accept-encoding': 'gzip' } };
  for (let attempt = 1; ; attempt++) {
    const quietMs = line.quietUntil - performance.now();
    if (quietMs > 0) await delay(quietMs, null, { signal: relay.stopping });
    const mayRepeat = (ask.method ?? 'GET') === 'GET' && attempt < ATTEMPTS.failed;
    const pauseMs = PAUSE_MS.first * 2 ** (attempt - 1);
    try {
      const reply = await exchange(relay, asking, (data) => collect(data, ask.maxBytes));
      if (reply.status === 429 && attempt < ATTEMPTS.busy) {
        const askedMs = Number(reply.headers['retry-after']) * 1000 || pauseMs;
        line.quietUntil = Math.max(line.quietUntil, performance.now() + Math.min(askedMs, PAUSE_MS.longest));
        continue;
      }
      if (!mayRepeat || ![502, 503].includes(reply.status)) return reply;
    } catch (error) {
      const wasDropped = error instanceof Problem && error.code === 'stack-unreachable' && !error.extra.neverSent;
      if (!mayRepeat || !wasDropped) throw error;
    }
    await delay(pauseMs, null, { signal: relay.stopping });
  }
}
