// How a setting is declared. Each area has a file beside this one; `parse.ts` reads them all at once.
import { z } from 'zod';

export interface Setting<Value = unknown> {
  /** Takes the variable's text, or undefined when it is unset or empty. */
  schema: z.ZodType<Value>;
  /** One sentence for the reference page, with the default if there is one. */
  meaning: string;
  /** Whether the value is kept out of messages, logs and error reports. */
  secret: boolean;
}

export function setting<Value>(schema: z.ZodType<Value>, meaning: string, { secret = false } = {}): Setting<Value> {
  return { schema, meaning, secret };
}

export const text = z.string();

export function number(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodType<number> {
  const error = `must be a number ${max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`}`;
  return z.coerce.number({ error }).min(min, { error }).max(max, { error });
}

export function integer(min: number, max?: number): z.ZodType<number> {
  return number(min, max).refine(Number.isInteger, { error: 'must be a whole number' });
}

export const list = text.transform((value) => value.split(',').flatMap((item) => item.trim() || []));
