import type { Page, PageQuery } from '../../../shared/contract/declaration.ts';
import { Problem } from '../../../shared/platform/problem.ts';

/** The sort key after which the page starts, or null for the first page. */
export function afterKey({ cursor }: PageQuery): string | null {
  if (!cursor) return null;
  const key = Buffer.from(cursor, 'base64url').toString();
  if (key.startsWith('>')) return key.slice(1);
  throw new Problem('bad-cursor', 'The cursor is not one that this list gave. Use the "next" of the page before.');
}

/** Makes a page of up to `limit + 1` rows: the extra one only shows that more follow. */
export function pageOf<Item>(rows: Item[], { limit }: PageQuery, keyOf: (item: Item) => string): Page<Item> {
  const items = rows.slice(0, limit);
  const last = items.at(-1);
  const more = rows.length > limit && last !== undefined;
  return { items, next: more ? Buffer.from(`>${keyOf(last)}`).toString('base64url') : null };
}

/** A page of a list that is short enough to hold whole, in the order of a unique key. */
export function pageThrough<Item>(
  all: Item[],
  query: PageQuery,
  keyOf: (item: Item) => string,
  order: 'ascending' | 'descending' = 'ascending',
): Page<Item> {
  const compare = (a: string, b: string): number => (a === b ? 0 : a < b === (order === 'ascending') ? -1 : 1);
  const after = afterKey(query);
  const rest = all.filter((item) => after === null || compare(keyOf(item), after) > 0);
  return pageOf(
    rest.sort((a, b) => compare(keyOf(a), keyOf(b))),
    query,
    keyOf,
  );
}
