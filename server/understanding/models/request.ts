// One request to an OpenAI-compatible endpoint, with its time limit and retries.
import { Readable } from 'node:stream';
import type { z } from 'zod';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Endpoint } from '../../../shared/understanding/profile.ts';
import { readBody } from '../../platform/network/body.ts';
import { isTimeout, request as send } from '../../platform/network/request.ts';
import { retry, Retryable, retryAfterMs } from '../../platform/network/retry.ts';
import { diagnose, type FailureKind } from './failures.ts';
import type { PaidCalls } from './paid.ts';

/** A limit by the minute asks for a wait of up to a minute, or a little more. */
const LONGEST_WAIT_SECONDS = 120;
const MAX_REPLY_BYTES = 32 * 2 ** 20;
const backoffMs = (tries: number): number => 500 * 3 ** (tries - 1);

export interface Calling {
  paid: PaidCalls;
  signal: AbortSignal;
  timeoutSeconds: number;
  /** A provider that asks for a longer wait than this is given up on. */
  longestWaitSeconds?: number;
}

type Limits = Omit<Calling, 'paid'>;

export interface Sent {
  type: string;
  chunks: Uint8Array[];
}

/**
 * A model could not do its part, so the work goes on without it. The message is ours alone: a provider's may quote the
 * key or the transcript, and this one ends up in records.
 */
export class ModelFailure extends Problem {
  constructor(
    why: string,
    readonly kind: FailureKind = 'error',
  ) {
    super('model-failed', why);
  }
}

export const asJson = (body: unknown): Sent => ({
  type: 'application/json',
  chunks: [Buffer.from(JSON.stringify(body))],
});

async function attempt(endpoint: Endpoint, path: string, sent: Sent | null, limits: Limits): Promise<string> {
  const { signal, timeoutSeconds, longestWaitSeconds = LONGEST_WAIT_SECONDS } = limits;
  const url = new URL(endpoint.url);
  url.pathname = url.pathname.replace(/\/$/, '') + path;
  try {
    const { status, headers, body } = await send(url, {
      method: sent ? 'POST' : 'GET',
      headers: {
        ...(endpoint.key && { authorization: `Bearer ${endpoint.key}` }),
        'content-type': sent?.type,
        'content-length': sent?.chunks.reduce((sum, chunk) => sum + chunk.length, 0).toString(),
      },
      body: sent && Readable.from(sent.chunks),
      via: { allowHosts: [], homeNetwork: true },
      headersTimeout: 0,
      bodyTimeout: 0,
      timeoutMs: timeoutSeconds * 1000,
      signals: [signal],
    });
    const reply = String(await readBody(body, MAX_REPLY_BYTES, () => new ModelFailure('the reply was too large')));
    if (status < 300) return reply;
    const answer = { status, reply, retryAfterMs: retryAfterMs(headers) };
    const { why, kind, tries, waitMs } = diagnose(endpoint.model, answer, longestWaitSeconds);
    throw new Retryable(new ModelFailure(why, kind), tries, waitMs);
  } catch (error) {
    signal.throwIfAborted();
    if (error instanceof Retryable || error instanceof ModelFailure) throw error;
    if (error instanceof Problem) throw new ModelFailure(error.message.replace(/\.$/, ''), 'lasting');
    if (!isTimeout(error)) throw new Retryable(new ModelFailure(`${url.host} could not be reached`), 3);
    // A request that timed out may still be billed, so it gets only one more try.
    throw new Retryable(new ModelFailure(`${url.host} did not answer within ${timeoutSeconds} s`), 2);
  }
}

/**
 * Sends a request, which is a GET when there is nothing to send. Fails with a `ModelFailure`, or with the reason of the
 * signal.
 */
export async function request<Reply>(
  endpoint: Endpoint,
  path: string,
  sent: Sent | null,
  schema: z.ZodType<Reply>,
  limits: Limits,
): Promise<Reply> {
  const reply = await retry({ backoffMs, signal: limits.signal }, () => attempt(endpoint, path, sent, limits));
  return parsed(reply, schema, 'the reply was not in the OpenAI format');
}

export function parsed<Value>(json: string, schema: z.ZodType<Value>, otherwise: string): Value {
  try {
    return schema.parse(JSON.parse(json));
  } catch {
    throw new ModelFailure(otherwise);
  }
}

/** A rough count, for sizing requests and for providers that report no usage. It errs high. */
export const tokensIn = (text: string): number => Math.ceil(Buffer.byteLength(text) / 3.5);
