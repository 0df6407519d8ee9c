// Browser storage fails in two ways: it fills up, or (in Safari, after a while in the background) its connection dies.
import { createStore } from './store.ts';

export const storageState = createStore<'fine' | 'full' | 'memory'>('fine');
/** This count goes up at each sign that the database connection is lost. In a page, `recovery.ts` follows it. */
export const lossesSeen = createStore(0);

const LOST = ['UnknownError', 'InvalidStateError', 'DatabaseClosedError', 'OpenFailedError', 'MissingAPIError'];

function namesOf(error: unknown): string[] {
  const { name, inner } = Object(error) as { name?: string; inner?: unknown };
  return name ? [name, ...namesOf(inner)] : [];
}

/** Records `error` if it came from storage, and returns whether it did. */
export function recordStorageFault(error: unknown): boolean {
  const names = namesOf(error);
  if (names.includes('QuotaExceededError')) storageState.set('full');
  else if (names.some((name) => LOST.includes(name))) lossesSeen.set(lossesSeen.get() + 1);
  else return false;
  return true;
}
