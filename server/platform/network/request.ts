// One HTTP request. What to send, whom to trust and when to try again is for each client to say.
import type { Readable } from 'node:stream';
import type { Dispatcher } from 'undici';
import { VERSION } from '../relay/package.ts';
import { dispatcherFor, type AddressPolicy } from './addresses.ts';

interface RequestOptions extends Pick<Dispatcher.RequestOptions, 'body' | 'headersTimeout' | 'bodyTimeout'> {
  method?: 'GET' | 'POST' | 'PUT';
  /** Header names are in lower case. A header without a value is left out. */
  headers?: Record<string, string | undefined>;
  /** Which addresses may be reached, or a client's own connections. Without it, any address may. */
  via?: AddressPolicy | Dispatcher;
  /** The time limit for the whole exchange, the body included. */
  timeoutMs?: number;
  signals?: (AbortSignal | undefined)[];
}

export interface Answer {
  status: number;
  /** A header that came twice has its first value. */
  headers: Record<string, string | undefined>;
  /** The caller must read the body to its end, or destroy it. */
  body: Readable;
  /** Lifts `timeoutMs` from the rest of the body. */
  keepOpen: () => void;
}

/** Resolves at the headers, of any status, and follows no redirect. An abort fails it with the signal's reason. */
export async function request(
  { origin, pathname, search }: Pick<URL, 'origin' | 'pathname' | 'search'>,
  { method = 'GET', headers, via, timeoutMs, signals = [], ...rest }: RequestOptions,
): Promise<Answer> {
  const { getGlobalDispatcher } = await import('undici');
  const dispatcher = via && 'allowHosts' in via ? await dispatcherFor(via) : (via ?? getGlobalDispatcher());
  for (const each of signals) each?.throwIfAborted();
  // Not AbortSignal.any: in Node 20 each use of it leaves something behind on a long-lived signal.
  const ending = new AbortController();
  const { signal } = ending;
  const end = ({ target }: Event): void => ending.abort((target as AbortSignal).reason);
  const expire = (): void => ending.abort(new DOMException('Out of time', 'TimeoutError'));
  const timer = timeoutMs === undefined ? undefined : setTimeout(expire, timeoutMs).unref();
  for (const each of signals) each?.addEventListener('abort', end);
  const release = (): void => {
    clearTimeout(timer);
    for (const each of signals) each?.removeEventListener('abort', end);
  };
  try {
    headers = { 'user-agent': `Earshot/${VERSION}`, ...headers };
    const { statusCode, body, ...reply } = await Promise.race([
      dispatcher.request({ ...rest, origin, path: pathname + search, method, headers, signal }),
      // The library notices an abort only once it has connected.
      new Promise<never>((_, reject) => signal.addEventListener('abort', () => reject(signal.reason))),
    ]);
    body.on('error', () => undefined).on('close', release);
    const firsts = Object.entries(reply.headers).map(([name, value]) => [name, [value].flat()[0]] as const);
    return { status: statusCode, headers: Object.fromEntries(firsts), body, keepOpen: () => clearTimeout(timer) };
  } catch (error) {
    release();
    throw error;
  }
}

/** A word for why a request failed, such as `ECONNREFUSED`. Unlike the error's message, it never holds the address. */
export function causeOf(error: unknown): string {
  const { code, name } = Object(error) as { code?: unknown; name?: string };
  return typeof code === 'string' ? code : String(name);
}

export const isTimeout = (error: unknown): boolean => causeOf(error) === 'TimeoutError';
