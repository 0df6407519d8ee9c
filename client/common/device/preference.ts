import { createStore, type Store } from './store.ts';

/** Whether a stored value has the type of `example`, field by field. Every list that is stored holds text. */
function isLike<Value>(example: Value, stored: unknown): stored is Value {
  if (Array.isArray(example)) return Array.isArray(stored) && stored.every((item) => typeof item === 'string');
  if (typeof example !== 'object') return typeof stored === typeof example;
  return Object.entries(example ?? {}).every(([field, value]) => isLike(value, Object(stored)[field]));
}

/** What localStorage holds under `key`, if it is like `example`. A schema library would be too heavy for the first screen. */
export function readLike<Value>(key: string, example: Value): Value | null {
  try {
    const stored: unknown = JSON.parse(localStorage.getItem(key) ?? 'null');
    return isLike(example, stored) ? stored : null;
  } catch {
    return null;
  }
}

/** A small choice that stays on this device and is known before the first paint. */
export function preference<Value>(name: string, fallback: Value): Store<Value> {
  const key = `earshot.${name}`;
  const value = createStore(readLike(key, fallback) ?? fallback);
  value.subscribe(() => {
    try {
      localStorage.setItem(key, JSON.stringify(value.get()));
    } catch {
      // If the choice cannot be stored, it lasts as long as the page.
    }
  });
  return value;
}
