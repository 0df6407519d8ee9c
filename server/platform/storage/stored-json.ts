// The gate for JSON that the relay stored itself, which an older version may have written or a disk may have damaged.
import type { z } from 'zod';
import { Problem } from '../../../shared/platform/problem.ts';

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Parses stored JSON or fails. The error names the field and never its value, which may be a key. */
export function parseStored<Value>(schema: z.ZodType<Value>, json: string, what: string): Value {
  const result = schema.safeParse(parse(json));
  if (result.success) return result.data;
  const field = result.error.issues[0]?.path.map(String).join('.');
  const detail = `The stored ${what} is damaged${field ? ` at ${field}` : ''}. It is left as it is; "earshot restore" brings back a backup.`;
  throw new Problem('damaged-data', detail);
}

/** Parses a cache or a hint, which is simply made again when it cannot be read. */
export function parseCached<Value>(schema: z.ZodType<Value>, json: string): Value | null {
  return schema.safeParse(parse(json)).data ?? null;
}
