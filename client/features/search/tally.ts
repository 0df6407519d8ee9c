/** How often each key occurs, most often first. Items with no key are left out. */
export function tally<Item>(items: Item[], keyOf: (item: Item) => string | null | undefined): [string, number][] {
  const counts = new Map<string, number>();
  for (const key of items.map(keyOf)) if (key) counts.set(key, (counts.get(key) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}
