// The handler for http and https: redirects, credentials, compression and time.
import { pipeline, Readable, type Transform } from 'node:stream';
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from 'node:zlib';
import { Problem } from '../../../shared/platform/problem.ts';
import type { DocumentContent } from '../../../shared/platform/protocols/registry.ts';
import { appliesTo, splitCredentials, type Credentials } from './credentials.ts';
import { connectionFailure, statusFailure } from './failures.ts';
import { request, type Answer } from './request.ts';

const MAX_REDIRECTS = 10;
const SILENCE_MS = 15_000;

export interface WebOptions {
  allowHosts: readonly string[];
  /** The time limit for the whole exchange, the body included. */
  timeoutMs?: number;
  signal?: AbortSignal;
  /** Header names are in lower case. Headers follow redirects, so they must hold no secret. */
  headers?: Record<string, string>;
  credentials?: Credentials | null;
}

export async function openWeb(address: string, options: WebOptions): Promise<DocumentContent> {
  const { url, lastingUrl, status, headers, body: raw } = await follow(address, options);
  const encoding = headers['content-encoding']?.toLowerCase();
  if (encoding && encoding !== 'identity') headers['content-length'] = headers['content-encoding'] = undefined;
  const close = (): void => void raw.destroy();
  async function* body(): AsyncGenerator<Uint8Array> {
    try {
      yield* status === 200 ? inflated(raw, encoding) : raw;
    } catch (error) {
      options.signal?.throwIfAborted();
      throw connectionFailure(url, error);
    } finally {
      close();
    }
  }
  return { kind: 'document', url: url.href, lastingUrl, status, headers, body: body(), close };
}

function webUrl(address: string, base?: URL): URL {
  const url = URL.parse(address, base?.href);
  if (url && /^https?:$/.test(url.protocol)) return url;
  const detail = base ? `${base.host} redirects to something that is no web address.` : 'That link is malformed.';
  throw new Problem('bad-address', detail);
}

async function follow(address: string, options: WebOptions): Promise<Answer & { url: URL; lastingUrl: string }> {
  const { allowHosts, headers, signal, timeoutMs } = options;
  const encodings = headers?.range ? 'identity' : 'gzip, br, deflate';
  const began = performance.now();
  let { url, credentials } = splitCredentials(webUrl(address));
  credentials ??= options.credentials ?? null;
  let lastingUrl = url.href;
  let isPermanent = true;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const authorization = credentials && appliesTo(credentials, url) ? credentials.authorization : undefined;
    const response = await request(url, {
      headers: { accept: '*/*', 'accept-encoding': encodings, ...headers, authorization },
      via: { allowHosts },
      headersTimeout: SILENCE_MS,
      bodyTimeout: SILENCE_MS,
      timeoutMs: timeoutMs && Math.max(0, began + timeoutMs - performance.now()),
      signals: [signal],
    }).catch((error: unknown) => {
      throw connectionFailure(url, error);
    });
    const { status } = response;
    // 304 and 416 answer only a conditional request and a range, so the caller expects them.
    if (status < 300 || status === 304 || status === 416) return { ...response, url, lastingUrl };
    response.body.destroy();
    const location = status < 400 && response.headers.location;
    if (!location) throw statusFailure(url, status, authorization !== undefined);
    const next = splitCredentials(webUrl(escapeBytes(location), url));
    [url, credentials] = [next.url, next.credentials ?? credentials];
    isPermanent &&= status === 301 || status === 308;
    if (isPermanent) lastingUrl = url.href;
  }
  throw new Problem('too-many-redirects', `${url.host} redirects in a loop, or over ${MAX_REDIRECTS} times.`);
}

/** A header arrives as one character for each byte, and servers put raw UTF-8 in `Location`. */
const escapeBytes = (header: string): string =>
  header.replace(/[\u0080-\u00ff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);

/** Gzip is told by its first bytes, since servers both omit the header and claim it falsely. */
function inflaterFor([one = 0, two = 0x8b]: Uint8Array, encoding: string | undefined): Transform | null {
  if (one === 0x1f && two === 0x8b) return createGunzip();
  if (encoding === 'br') return createBrotliDecompress();
  if (encoding === 'deflate') return (one & 0x0f) === 8 ? createInflate() : createInflateRaw();
  return null;
}

async function* inflated(body: Readable, encoding: string | undefined): AsyncGenerator<Uint8Array> {
  const chunks = body[Symbol.asyncIterator]() as AsyncIterableIterator<Uint8Array>;
  const start = await chunks.next();
  if (start.done) return;
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield start.value;
    yield* chunks;
  }
  const inflater = inflaterFor(start.value, encoding);
  yield* inflater ? pipeline(Readable.from(whole(), { objectMode: false }), inflater, () => undefined) : whole();
}
