// Stores transcripts on this device: on demand, or ahead of time for the shows that the user wants offline.
import { liveQuery } from 'dexie';
import type { Transcript } from '../../../shared/contract/episodes.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { shareRun } from '../../../shared/platform/share-run.ts';
import { api, connection } from './api.ts';
import { db, readLocal } from './database.ts';
import { preference } from './preference.ts';
import { recordStorageFault, storageState } from './storage-health.ts';
import { createStore } from './store.ts';

/** Which transcripts are stored: only those that the user picks, each one that is opened, or all. */
export const offlinePolicy = preference<'asked' | 'opened' | 'all'>('keeping', 'opened');
/** The shows whose transcripts are stored for offline use, including those of future episodes. */
export const offlineShows = preference<string[]>('kept-shows', []);
/** How many transcripts the run in progress has yet to fetch. */
export const transcriptsToGo = createStore(0);

export function fetchTranscript(id: string, signal?: AbortSignal): Promise<Transcript> {
  return api('GET /api/episodes/:id/transcript', { params: { id }, signal });
}

export async function storeTranscript(id: string, { segments }: Transcript): Promise<void> {
  await db.transaction('rw', db.cards, db.transcripts, async () => {
    // The episode was removed, or the device erased, while its transcript was on the way.
    if (!(await db.cards.get(id))) return;
    // Storing the same text again would lay out an open transcript anew.
    if (JSON.stringify((await db.transcripts.get(id))?.segments) === JSON.stringify(segments)) return;
    await db.transcripts.put({ id, segments, savedAt: new Date().toISOString() });
  });
}

export async function downloadTranscript(id: string): Promise<void> {
  await storeTranscript(id, await fetchTranscript(id));
}

export const removeTranscripts = (ids: string[]): Promise<void> => db.transcripts.bulkDelete(ids);

export async function setShowOffline(showId: string, isOffline: boolean): Promise<void> {
  offlineShows.set([...offlineShows.get().filter((id) => id !== showId), ...(isOffline ? [showId] : [])]);
  if (!isOffline) await removeTranscripts(await db.cards.where({ feedId: showId }).primaryKeys());
}

export async function removeAllTranscripts(): Promise<void> {
  offlineShows.set([]);
  if (offlinePolicy.get() === 'all') offlinePolicy.set('opened');
  await db.local.delete('replaced-transcripts');
  await db.transcripts.clear();
}

export const isOfflineByPolicy = (showId: string): boolean =>
  offlinePolicy.get() === 'all' || offlineShows.get().includes(showId);

/** Fetches the successors of kept transcripts. One that the relay fails to give is asked for again in the next run. */
async function fetchReplaced(): Promise<void> {
  for (const id of (await readLocal('replaced-transcripts')) ?? []) {
    if (connection.get() !== 'online') return;
    try {
      await downloadTranscript(id);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      if (error.status !== 404) continue;
    }
    await db.transaction('rw', db.local, async () => {
      const left = (await readLocal('replaced-transcripts'))?.filter((other) => other !== id);
      await (left?.length ? db.local.put(left, 'replaced-transcripts') : db.local.delete('replaced-transcripts'));
    });
  }
}

/** Fetches what the user's choices ask for and the device lacks. */
const fetchMissing = shareRun(async (): Promise<void> => {
  await fetchReplaced();
  const all = offlinePolicy.get() === 'all';
  if (connection.get() !== 'online' || (!all && offlineShows.get().length === 0)) return;
  const wanted = await (
    all ? db.cards.toCollection() : db.cards.where('feedId').anyOf(offlineShows.get())
  ).primaryKeys();
  const have = new Set(await db.transcripts.toCollection().primaryKeys());
  const lacking = await db.cards.bulkGet(wanted.filter((id) => !have.has(id)));
  const missing = lacking.flatMap((card) => (card && card.source !== 'show-notes' ? [card] : []));
  try {
    for (const [done, { id, feedId }] of missing.entries()) {
      if (connection.get() !== 'online' || storageState.get() !== 'fine') return;
      if (!isOfflineByPolicy(feedId)) continue;
      transcriptsToGo.set(missing.length - done);
      const transcript = await fetchTranscript(id).catch((error: unknown) => {
        // A transcript that the relay cannot give must not hold up the rest. The next run asks again.
        if (!(error instanceof Problem)) throw error;
      });
      if (transcript && isOfflineByPolicy(feedId)) await storeTranscript(id, transcript);
    }
  } finally {
    transcriptsToGo.set(0);
  }
});

/** Downloads the wanted transcripts as episodes arrive and the connection returns. Returns a function that stops it. */
export function startTranscriptDownloads(): () => void {
  const run = (): void => void fetchMissing().catch(recordStorageFault);
  const episodes = liveQuery(() => db.episodes.orderBy('revision').lastKey()).subscribe(run, recordStorageFault);
  const stops = [offlinePolicy, offlineShows, connection].map((source) => source.subscribe(run));
  return () => {
    episodes.unsubscribe();
    for (const stop of stops) stop();
  };
}
