// The transcripts on this device: fetched on demand, or ahead of time for the shows that the user keeps.
import { liveQuery } from 'dexie';
import type { Transcript } from '../../../shared/contract/episodes.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { shareRun } from '../../../shared/platform/share-run.ts';
import { api, connection } from './api.ts';
import { cell } from './cell.ts';
import { db } from './database.ts';
import { preference } from './preference.ts';
import { noteStorageFault, storageState } from './storage-health.ts';

/** Beyond those asked for: nothing, each one that is opened, or every one. */
export const keeping = preference<'asked' | 'opened' | 'all'>('keeping', 'opened');
/** Shows whose transcripts are kept, those of episodes still to come too. */
export const keptShows = preference<string[]>('kept-shows', []);
/** How many are yet to be fetched by the run in progress. */
export const transcriptsToGo = cell(0);

export function fetchTranscript(id: string, signal?: AbortSignal): Promise<Transcript> {
  return api('GET /api/episodes/:id/transcript', { params: { id }, signal });
}

export async function storeTranscript(id: string, { segments }: Transcript): Promise<void> {
  await db.transaction('rw', db.cards, db.transcripts, async () => {
    // The episode was removed, or the device erased, while its transcript was on the way.
    if (!(await db.cards.get(id))) return;
    // The search index follows `savedAt`, so the same text again must not move it.
    if (JSON.stringify((await db.transcripts.get(id))?.segments) === JSON.stringify(segments)) return;
    await db.transcripts.put({ id, segments, savedAt: new Date().toISOString() });
  });
}

export async function keepTranscript(id: string): Promise<void> {
  await storeTranscript(id, await fetchTranscript(id));
}

export const forgetTranscripts = (ids: string[]): Promise<void> => db.transcripts.bulkDelete(ids);

export async function keepShow(showId: string, keep: boolean): Promise<void> {
  keptShows.set([...keptShows.get().filter((id) => id !== showId), ...(keep ? [showId] : [])]);
  if (!keep) await forgetTranscripts(await db.cards.where({ feedId: showId }).primaryKeys());
}

export async function forgetAllTranscripts(): Promise<void> {
  keptShows.set([]);
  if (keeping.get() === 'all') keeping.set('opened');
  await db.transcripts.clear();
}

export const isKeptByRule = (showId: string): boolean => keeping.get() === 'all' || keptShows.get().includes(showId);

/** Fetches what the user's choices ask for and the device lacks. */
const fetchMissing = shareRun(async (): Promise<void> => {
  const all = keeping.get() === 'all';
  if (connection.get() !== 'online' || (!all && keptShows.get().length === 0)) return;
  const wanted = await (all ? db.cards.toCollection() : db.cards.where('feedId').anyOf(keptShows.get())).primaryKeys();
  const have = new Set(await db.transcripts.toCollection().primaryKeys());
  const lacking = await db.cards.bulkGet(wanted.filter((id) => !have.has(id)));
  const missing = lacking.flatMap((card) => (card && card.source !== 'show-notes' ? [card] : []));
  try {
    for (const [done, { id, feedId }] of missing.entries()) {
      if (connection.get() !== 'online' || storageState.get() !== 'fine') return;
      if (!isKeptByRule(feedId)) continue;
      transcriptsToGo.set(missing.length - done);
      const transcript = await fetchTranscript(id).catch((error: unknown) => {
        // One that the relay cannot give must not hold up the rest. The next run asks again.
        if (!(error instanceof Problem)) throw error;
      });
      if (transcript && isKeptByRule(feedId)) await storeTranscript(id, transcript);
    }
  } finally {
    transcriptsToGo.set(0);
  }
});

/** Follows the user's choices as episodes arrive and the connection returns. Returns how to stop. */
export function keepTranscripts(): () => void {
  const run = (): void => void fetchMissing().catch(noteStorageFault);
  const episodes = liveQuery(() => db.episodes.orderBy('revision').lastKey()).subscribe(run, noteStorageFault);
  const stops = [keeping, keptShows, connection].map((source) => source.subscribe(run));
  return () => {
    episodes.unsubscribe();
    for (const stop of stops) stop();
  };
}
