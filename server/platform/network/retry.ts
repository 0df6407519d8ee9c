// Trying again: the one loop, and the one reader of `Retry-After`.
import { setTimeout as delay } from 'node:timers/promises';
import type { Answer } from './request.ts';

/** The wait that a reply asks for, in seconds or by a date. It has no upper limit, so the caller sets one. */
export function retryAfterMs(headers: Answer['headers'], now = Date.now()): number | undefined {
  const value = headers['retry-after']?.trim() ?? '';
  if (/^(\d+\.?\d*|\.\d+)$/.test(value)) return Number(value) * 1000;
  // Date.parse takes even "-1" for a date, and the oldest HTTP form, which names no zone, for local time.
  const date = /\d:\d\d/.test(value) ? Date.parse(value.replace(/:\d\d \d{4}$/, '$& GMT')) : NaN;
  return Number.isNaN(date) ? undefined : Math.max(0, date - now);
}

/** Thrown by an attempt that may be repeated, up to `tries` attempts in all. `afterMs` replaces the backoff. */
export class Retryable extends Error {
  constructor(
    readonly failure: unknown,
    readonly tries: number,
    readonly afterMs?: number,
  ) {
    super('An attempt failed.');
  }
}

const doubling = (attempt: number): number => Math.min(500 * 2 ** (attempt - 1), 30_000);

/** Repeats `work` only when it throws a `Retryable`. Fails with the last failure, or with the reason of `signal`. */
export async function retry<Result>(
  { backoffMs = doubling, signal }: { backoffMs?: typeof doubling; signal?: AbortSignal },
  work: (attempt: number) => Promise<Result>,
): Promise<Result> {
  const { default: pRetry } = await import('p-retry');
  // The library is not given the signal, as it would drop a result that came with the abort and may have been paid for.
  return pRetry(work, {
    retries: Infinity,
    minTimeout: 0,
    async onFailedAttempt({ error, attemptNumber }) {
      if (!(error instanceof Retryable)) throw error;
      if (attemptNumber >= error.tries) throw error.failure;
      await delay(error.afterMs ?? backoffMs(attemptNumber), null, { signal }).catch(() => undefined);
      signal?.throwIfAborted();
    },
  });
}
