// One attempt to hand a message to a service, and what its answer means.
import { unescape } from 'node:querystring';
import type { Dispatcher } from 'undici';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Format, Outgoing } from './message.ts';

const TIMEOUT_MS = 15_000;
const MAX_REPLY_BYTES = 4096;
const LONGEST_WAIT_MS = 24 * 3_600_000;

export interface Outcome {
  verdict: 'sent' | 'retry' | 'refused' | 'dead';
  status: number | null;
  /** A sentence for the delivery log. It never holds the address, which is a secret. */
  detail: string;
  /** How long the service asks to be left alone. */
  waitMs: number;
}

interface Reply {
  status: number;
  header: (name: string) => string | undefined;
  text: string;
}

/** Credentials in the address become basic authentication. Redirects are not followed. */
export async function exchange(
  { url, headers, body }: Omit<Outgoing, 'body'> & Partial<Outgoing>,
  dispatcher: Dispatcher,
  stopping?: AbortSignal,
): Promise<Reply> {
  const login = url.username || url.password ? unescape(`${url.username}:${url.password}`) : null;
  // Not AbortSignal.any: in Node 20 each use of it leaves something behind on the long-lived signal.
  const abort = new AbortController();
  const stop = (): void => abort.abort();
  const timer = setTimeout(() => abort.abort(new DOMException('Too slow.', 'TimeoutError')), TIMEOUT_MS);
  stopping?.addEventListener('abort', stop);
  try {
    stopping?.throwIfAborted();
    const response = await dispatcher.request({
      origin: url.origin,
      path: url.pathname + url.search,
      method: body === undefined ? 'GET' : 'POST',
      headers: {
        'user-agent': 'Earshot',
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...(login && { authorization: `Basic ${Buffer.from(login).toString('base64')}` }),
        ...headers,
      },
      body,
      signal: abort.signal,
    });
    const header = (name: string): string | undefined => [response.headers[name]].flat()[0];
    return { status: response.statusCode, header, text: await startOf(response.body) };
  } finally {
    clearTimeout(timer);
    stopping?.removeEventListener('abort', stop);
  }
}

/** The status has decided by now, so a body that breaks off is only a shorter one. */
async function startOf(body: AsyncIterable<Buffer>): Promise<string> {
  let text = '';
  try {
    for await (const chunk of body) if ((text += chunk.toString()).length > MAX_REPLY_BYTES) break;
  } catch {
    return text;
  }
  return text;
}

function fieldsOf(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text)) as Record<string, unknown>;
  } catch {
    return {};
  }
}

/** `Retry-After` is seconds or a date. Discord gives fractions in the body, and warns before its limit is hit. */
export function waitAskedBy({ status, header, text }: Reply, now: number): number {
  const after = header('retry-after') ?? '';
  const asked = [
    /^[\d.]+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - now,
    status === 429 ? Number(fieldsOf(text).retry_after) * 1000 : 0,
    header('x-ratelimit-remaining') === '0' ? Number(header('x-ratelimit-reset-after')) * 1000 : 0,
  ].filter((wait) => wait > 0);
  return Math.ceil(Math.min(LONGEST_WAIT_MS, Math.max(status === 429 ? 1000 : 0, ...asked)));
}

/** The service's own word for a refusal. Anything that looks like a path or a key is left out: some echo the request. */
function reasonIn(text: string, url: URL): string {
  const { reason, message, error } = fieldsOf(text);
  const said = [reason, message, error, text.trim()].find((each) => typeof each === 'string') ?? '';
  const echoes = (url.pathname + url.search).split(/[/?&=]/).some((part) => part.length > 7 && said.includes(part));
  return /^[\w .,:'-]{1,100}$/.test(said) && !/[^\W_]{24}/.test(said) && !echoes ? said.replace(/\.$/, '') : '';
}

const CAUSES: Record<string, string> = {
  TimeoutError: `It did not answer within ${TIMEOUT_MS / 1000} s.`,
  ECONNREFUSED: 'It refused the connection.',
  ECONNRESET: 'It broke the connection.',
  UND_ERR_SOCKET: 'It broke the connection.',
  ENOTFOUND: 'Its name was not found.',
};

export function describeFailure(error: unknown): string {
  const { code, name, cause } = Object(error) as { code?: unknown; name?: string; cause?: unknown };
  const refusal = [error, cause].find((each) => each instanceof Problem);
  const what = typeof code === 'string' ? code : String(name);
  return refusal?.message ?? CAUSES[what] ?? `It could not be reached (${what}).`;
}

/** Never rejects: a failure is an outcome. */
export async function post(
  outgoing: Outgoing,
  { dead, refused }: Pick<Format, 'dead' | 'refused'>,
  dispatcher: Dispatcher,
  stopping?: AbortSignal,
): Promise<Outcome> {
  let reply: Reply;
  try {
    reply = await exchange(outgoing, dispatcher, stopping);
  } catch (error) {
    return { verdict: 'retry', status: null, detail: describeFailure(error), waitMs: 0 };
  }
  const { status } = reply;
  const waitMs = waitAskedBy(reply, Date.now());
  if (status < 300) return { verdict: 'sent', status, detail: 'Sent.', waitMs };
  const reason = status < 400 ? 'a redirect, which is not followed' : reasonIn(reply.text, outgoing.url);
  const verdict = dead.includes(status) ? 'dead' : refused.includes(status) ? 'refused' : 'retry';
  return { verdict, status, detail: `It answered ${status}${reason && ` (${reason})`}.`, waitMs };
}
