import { useLiveQuery as useDexieQuery } from 'dexie-react-hooks';

/**
 * Reads the phone's database, and again whenever what it read changes. Dexie follows reads through nested awaits only
 * when the function that it is given is itself async; otherwise it silently misses some, and the screen goes stale.
 */
export function useLiveQuery<Result>(read: () => Result | Promise<Result>, inputs?: unknown[]): Result | undefined;
export function useLiveQuery<Result, Initial>(
  read: () => Result | Promise<Result>,
  inputs: unknown[],
  initial: Initial,
): Result | Initial;
export function useLiveQuery(read: () => unknown, inputs: unknown[] = [], initial?: unknown): unknown {
  return useDexieQuery(async () => await read(), inputs, initial);
}
