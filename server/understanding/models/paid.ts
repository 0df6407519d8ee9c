// How work that costs money asks the relay first and tells it afterwards. Everything here is JSON, and safe to repeat.
import { createHash } from 'node:crypto';
import type { Endpoint } from '../../../shared/understanding/profile.ts';
import { ModelFailure } from './request.ts';

export interface Usage {
  inputTokens: number;
  outputTokens: number;
  audioSeconds: number;
}

/** What decides a call's price. */
export type Priced = Pick<Endpoint, 'provider' | 'url' | 'model'>;

export interface PaidCalls {
  /**
   * The result cached under `key`, or else null once the budget allows the call. With no `priced` it only reads the
   * cache.
   */
  begin(call: { key: string; priced: Priced | null }): Promise<{ result: unknown } | null>;
  /** Caches the result and records its cost, both or neither. */
  finish(call: { key: string; result: unknown; spent: { priced: Priced; usage: Usage } | null }): Promise<void>;
}

export function keyOf({ url, model }: Priced, request: string | Uint8Array): string {
  return createHash('sha256').update(`${url}\n${model}\n`).update(request).digest('hex');
}

/**
 * Makes the call unless the same request to the same model gave a usable result before. `read` turns a result into its
 * value, or throws a `ModelFailure`. An unusable result is stored too, since it was paid for, but only marks its key as
 * spent: the next attempt goes under a key made from that one.
 */
export async function payOnce<Result, Value>(
  paid: PaidCalls,
  { provider, url, model }: Endpoint,
  request: string | Uint8Array,
  call: () => Promise<{ result: Result; usage: Partial<Usage> }>,
  read: (result: Result) => Value,
): Promise<Value> {
  const priced = { provider, url, model };
  let key = keyOf(priced, request);
  for (let cached; (cached = await paid.begin({ key, priced })); key = keyOf(priced, key)) {
    try {
      return read(cached.result as Result);
    } catch (error) {
      if (!(error instanceof ModelFailure)) throw error;
    }
  }
  const { result, usage } = await call();
  await paid.finish({
    key,
    result,
    spent: { priced, usage: { inputTokens: 0, outputTokens: 0, audioSeconds: 0, ...usage } },
  });
  return read(result);
}
