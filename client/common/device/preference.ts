import { cell, type Cell } from './cell.ts';

/** A small choice that stays on this device and is known before the first paint. */
export function preference<Value>(name: string, fallback: Value): Cell<Value> {
  const key = `earshot.${name}`;
  let initial = fallback;
  try {
    initial = (JSON.parse(localStorage.getItem(key) ?? 'null') as Value | null) ?? fallback;
  } catch {
    // Storage can be forbidden or full. The choice then lasts as long as the page.
  }
  const value = cell(initial);
  value.subscribe(() => {
    try {
      localStorage.setItem(key, JSON.stringify(value.get()));
    } catch {
      // As above.
    }
  });
  return value;
}
