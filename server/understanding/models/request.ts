// One request to an OpenAI-compatible endpoint, with its time limit and retries.
import { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import type { z } from 'zod';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Endpoint } from '../../../shared/understanding/profile.ts';
import { dispatcherFor } from '../../platform/network/addresses.ts';
import type { PaidCalls } from './paid.ts';

const TRIES = 4;
const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 60_000;
const MAX_REPLY_BYTES = 32 * 2 ** 20;

export interface Calling {
  paid: PaidCalls;
  signal: AbortSignal;
  timeoutSeconds: number;
}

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
    readonly retry: { tries: number; afterMs?: number | undefined } = { tries: 1 },
  ) {
    super('model-failed', why);
  }
}

export const asJson = (body: unknown): Sent => ({
  type: 'application/json',
  chunks: [Buffer.from(JSON.stringify(body))],
});

function failureOf({ model }: Endpoint, status: number, reply: string, retryAfter: string): ModelFailure {
  if (status === 401 || status === 403 || /API_KEY_INVALID|valid API key/.test(reply))
    return new ModelFailure('the provider did not accept the API key');
  if (status === 402 || reply.includes('insufficient_quota')) return new ModelFailure('the account has no credit left');
  if (status === 404) return new ModelFailure(`“${model}” was not found at that address`);
  if (status === 413 || reply.includes('context_length'))
    return new ModelFailure(`the request was too long for ${model}`);
  if (status !== 408 && status !== 429 && status < 500)
    return new ModelFailure(`the provider refused the request (${status})`);
  const afterMs = /^[\d.]+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  const why = status === 429 ? 'the provider is limiting requests' : `the provider had an error (${status})`;
  return new ModelFailure(why, {
    tries: afterMs > LONGEST_WAIT_MS ? 1 : TRIES,
    afterMs: Number.isNaN(afterMs) ? undefined : Math.max(0, afterMs),
  });
}

async function attempt(
  endpoint: Endpoint,
  path: string,
  sent: Sent | null,
  { signal, timeoutSeconds }: Omit<Calling, 'paid'>,
): Promise<string> {
  const url = new URL(endpoint.url);
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), timeoutSeconds * 1000);
  try {
    const dispatcher = await dispatcherFor({ allowHosts: [], homeNetwork: true });
    const { statusCode, headers, body } = await dispatcher.request({
      origin: url.origin,
      path: url.pathname.replace(/\/$/, '') + path + url.search,
      method: sent ? 'POST' : 'GET',
      headers: {
        ...(endpoint.key && { authorization: `Bearer ${endpoint.key}` }),
        ...(sent && {
          'content-type': sent.type,
          'content-length': String(sent.chunks.reduce((sum, chunk) => sum + chunk.length, 0)),
        }),
      },
      body: sent && Readable.from(sent.chunks),
      signal: AbortSignal.any([signal, timeout.signal]),
      headersTimeout: 0,
      bodyTimeout: 0,
    });
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of body as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > MAX_REPLY_BYTES) throw new ModelFailure('the reply was too large');
      chunks.push(chunk);
    }
    const reply = Buffer.concat(chunks).toString();
    if (statusCode >= 300) throw failureOf(endpoint, statusCode, reply, String(headers['retry-after'] ?? ''));
    return reply;
  } catch (error) {
    signal.throwIfAborted();
    if (error instanceof Problem)
      throw error instanceof ModelFailure ? error : new ModelFailure(error.message.replace(/\.$/, ''));
    // A request that timed out may still be billed, so it gets only one more try.
    if (timeout.signal.aborted)
      throw new ModelFailure(`${url.host} did not answer within ${timeoutSeconds} s`, { tries: 2 });
    throw new ModelFailure(`${url.host} could not be reached`, { tries: 3 });
  } finally {
    clearTimeout(timer);
  }
}

/** A GET when there is nothing to send. Fails with a `ModelFailure`, or with the reason of the signal. */
export async function request<Reply>(
  endpoint: Endpoint,
  path: string,
  sent: Sent | null,
  schema: z.ZodType<Reply>,
  calling: Omit<Calling, 'paid'>,
): Promise<Reply> {
  for (let tries = 1; ; tries++) {
    try {
      return parsed(await attempt(endpoint, path, sent, calling), schema, 'the reply was not in the OpenAI format');
    } catch (error) {
      if (!(error instanceof ModelFailure) || tries >= error.retry.tries) throw error;
      const waitMs = error.retry.afterMs ?? FIRST_WAIT_MS * 3 ** (tries - 1);
      await delay(waitMs, null, { signal: calling.signal }).catch(() => calling.signal.throwIfAborted());
    }
  }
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
