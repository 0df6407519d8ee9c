import { createStore, type Store } from './store.ts';

/** A small choice that stays on this device and is known before the first paint. */
export function preference<Value>(name: string, fallback: Value): Store<Value> {
  const key = `earshot.${name}`;
  let initial = fallback;
  try {
    initial = (JSON.parse(localStorage.getItem(key) ?? 'null') as Value | null) ?? fallback;
  } catch {
    // Storage can be forbidden or full. The choice then lasts as long as the page.
  }
  const value = createStore(initial);
  value.subscribe(() => {
    try {
      localStorage.setItem(key, JSON.stringify(value.get()));
    } catch {
      // If the choice cannot be stored, it lasts as long as the page.
    }
  });
  return value;
}
