// Reopens a lost database once, and failing that carries on with one in memory.
import { shareRun } from '../../../shared/platform/share-run.ts';
import { db, replaceDatabase } from './database.ts';
import { lossesSeen, recordStorageFault, storageState } from './storage-health.ts';
import { createStore } from './store.ts';

/** This count goes up when the database is replaced, so that screens query it again. */
export const databaseGeneration = createStore(0);

/** A connection that is lost again this soon after reopening will not get better. */
const RELAPSE_MS = 10_000;
let reopenedAt = -Infinity;

const works = (): Promise<boolean> =>
  db.local.get('session').then(
    () => true,
    () => false,
  );

const recover = shareRun(async () => {
  if (storageState.get() === 'memory' || (await works())) return;
  const relapsed = performance.now() - reopenedAt < RELAPSE_MS;
  reopenedAt = performance.now();
  replaceDatabase();
  if (relapsed || !(await works())) {
    const { IDBFactory, IDBKeyRange } = await import('fake-indexeddb');
    replaceDatabase({ indexedDB: new IDBFactory(), IDBKeyRange });
    storageState.set('memory');
  }
  databaseGeneration.set(databaseGeneration.get() + 1);
});

export function watchStorage(): void {
  lossesSeen.subscribe(() => void recover());
  addEventListener('unhandledrejection', (event) => {
    if (recordStorageFault(event.reason)) event.preventDefault();
  });
}
