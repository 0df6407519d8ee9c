// Hooks through which screens follow the device's state.
import { createContext, use, useSyncExternalStore } from 'react';
import type { Caller } from '../../../shared/contract/access.ts';
import type { Facts } from '../../../shared/contract/sync.ts';
import { connection } from './api.ts';
import { db, readLocal, type Action, type SyncPosition } from './database.ts';
import { useLiveQuery } from './live-query.ts';
import type { Store } from './store.ts';

export function useStore<Value>(source: Store<Value>): Value {
  return useSyncExternalStore(source.subscribe, source.get);
}

export const SessionContext = createContext<Caller | null>(null);

/** Whether this device may change things. Offer a viewer nothing that it may not do. */
export const useIsOperator = (): boolean => use(SessionContext)?.role === 'operator';

/** Whether the relay is reachable. It is assumed to be until a request fails. */
export const useIsOnline = (): boolean => ['online', 'unknown'].includes(useStore(connection));

/** One of the relay's facts. It is undefined while it loads, and when the relay has not sent it. */
export function useFact<Name extends keyof Facts>(name: Name): Facts[Name] | undefined {
  return useLiveQuery(() => db.facts.get(name), [name])?.value as Facts[Name] | undefined;
}

export function useSyncPosition(): SyncPosition | undefined {
  return useLiveQuery(() => readLocal('position'));
}

const NONE: Action[] = [];

/** Waiting and refused actions, oldest first: those of one kind, or all. */
export function useActions(kind?: string): Action[] {
  return useLiveQuery(() => (kind ? db.actions.where({ kind }) : db.actions).toArray(), [kind], NONE);
}
