// One attempt to hand a message to a service, and what its answer means.
import { Problem } from '../../../shared/platform/problem.ts';
import type { AddressPolicy } from '../../platform/network/addresses.ts';
import { bounded } from '../../platform/network/body.ts';
import { basicAuthorization } from '../../platform/network/credentials.ts';
import { causeOf, request, type Answer } from '../../platform/network/request.ts';
import { retryAfterMs } from '../../platform/network/retry.ts';
import type { Format, Outgoing } from './message.ts';

const TIMEOUT_MS = 15_000;
const MAX_REPLY_BYTES = 64 * 1024;
const LONGEST_WAIT_MS = 24 * 3_600_000;

export interface Outcome {
  verdict: 'sent' | 'retry' | 'refused' | 'dead';
  status: number | null;
  /** A sentence for the delivery log. It never holds the address, which is a secret. */
  detail: string;
  /** How long the service asks to be left alone. */
  waitMs: number;
}

type Reply = Pick<Answer, 'status' | 'headers'> & { text: string };

/** Credentials in the address become basic authentication. Redirects are not followed. */
export async function exchange(
  { url, headers, body }: Omit<Outgoing, 'body'> & Partial<Outgoing>,
  via?: AddressPolicy,
  stopping?: AbortSignal,
): Promise<Reply> {
  const answer = await request(url, {
    method: body === undefined ? 'GET' : 'POST',
    headers: {
      'user-agent': 'Earshot',
      ...(body !== undefined && { 'content-type': 'application/json' }),
      authorization: basicAuthorization(url),
      ...headers,
    },
    body,
    via,
    timeoutMs: TIMEOUT_MS,
    signals: [stopping],
  });
  let text = '';
  try {
    for await (const chunk of bounded(answer.body, MAX_REPLY_BYTES)) text += Buffer.from(chunk).toString();
  } catch {
    // The status has decided by now, so a body that breaks off or runs on is only a shorter one.
  }
  return { status: answer.status, headers: answer.headers, text };
}

function fieldsOf(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text)) as Record<string, unknown>;
  } catch {
    return {};
  }
}

/** Besides `Retry-After`, Discord gives fractions in the body, and warns before its limit is hit. */
export function waitAskedBy({ status, headers, text }: Reply, now: number): number {
  const asked = [
    retryAfterMs(headers, now) ?? 0,
    status === 429 ? Number(fieldsOf(text).retry_after) * 1000 : 0,
    headers['x-ratelimit-remaining'] === '0' ? Number(headers['x-ratelimit-reset-after']) * 1000 : 0,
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
  const refusal = [error, (Object(error) as Error).cause].find((each) => each instanceof Problem);
  const what = causeOf(error);
  return refusal?.message ?? CAUSES[what] ?? `It could not be reached (${what}).`;
}

/** Never rejects: a failure is an outcome. */
export async function post(
  outgoing: Outgoing,
  { dead, refused }: Pick<Format, 'dead' | 'refused'>,
  via?: AddressPolicy,
  stopping?: AbortSignal,
): Promise<Outcome> {
  let reply: Reply;
  try {
    reply = await exchange(outgoing, via, stopping);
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
