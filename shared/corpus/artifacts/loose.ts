// Readers for JSON that breaks its own schema, as real artifacts do. Each gives a value of its type or an empty one, so
// an odd field costs that field and never the episode. They run on every node of a corpus, and in the browser.

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {});

export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/**
 * Reads trimmed text, or null if it is empty. A number counts, since an id or a title such as 1984 may have been
 * stored as one.
 */
export function textOf(value: unknown, maxLength = 2000): string | null {
  const text = typeof value === 'string' ? value.trim() : typeof value === 'number' ? String(value) : '';
  if (text.length <= maxLength) return text || null;
  return text.slice(0, maxLength).replace(/[\uD800-\uDBFF]$/, '');
}

/** Reads a finite number that is not negative. */
export function amountOf(value: unknown): number | null {
  const amount = typeof value === 'string' && value.trim() ? Number(value) : value;
  return typeof amount === 'number' && Number.isFinite(amount) && amount >= 0 ? amount : null;
}

/**
 * Reads a time as ISO 8601 in UTC. A time with no offset is taken as UTC, so that the result is the same on every
 * machine.
 */
export function timeOf(value: unknown): string | null {
  const parts = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i.exec(
    textOf(value) ?? '',
  );
  const time = parts ? Date.parse(`${parts[1]}T${parts[2] ?? '00:00'}${parts[3] ?? 'Z'}`) : NaN;
  return Number.isNaN(time) ? null : new Date(time).toISOString();
}

/** Accepts only http and https, so that a `javascript:` link never reaches a screen. */
export function webUrlOf(value: unknown): string | null {
  const url = textOf(value, 8000);
  return url && /^https?:\/\/[^\s/]/i.test(url) ? url : null;
}

/** A short, stable name for a text, unique enough within one episode (32-bit FNV-1a). */
export function shortHash(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return (hash >>> 0).toString(36);
}
