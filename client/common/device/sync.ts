// Catches the phone's copy up with the relay. Only this module writes the mirrored tables.
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import type { Episode } from '../../../shared/contract/episodes.ts';
import type { Change, SyncPage } from '../../../shared/contract/sync.ts';
import { cardOf } from '../../../shared/corpus/episode.ts';
import { shareRun } from '../../../shared/platform/share-run.ts';
import { api, isUnreachable } from './api.ts';
import { db, MIRRORED_KINDS, readLocal, type SyncPosition } from './database.ts';
import { recordStorageFault, storageState } from './storage-health.ts';

/** This many pages hold a million episodes. The limit ends a loop against a relay that never says it is done. */
const MAX_PAGES = 20_000;

const isKnown = (kind: string): boolean => MIRRORED_KINDS.some((known) => known === kind);

/** A text that changes when an episode gets another transcript. */
export const transcriptVersionOf = ({ source, hasTranscript, listenedAt }: Episode): string =>
  [source, hasTranscript, listenedAt].join();

/** Drops the kept transcripts that these episodes no longer go with, and lists them to be fetched again. */
async function dropReplacedTranscripts(episodes: Episode[]): Promise<void> {
  const kept = await db.transcripts
    .where('id')
    .anyOf(episodes.map(({ id }) => id))
    .primaryKeys();
  const replaced = (await db.episodes.bulkGet(kept)).flatMap((before) => {
    const after = episodes.find(({ id }) => id === before?.id);
    return before && after && transcriptVersionOf(before) !== transcriptVersionOf(after) ? after.id : [];
  });
  if (replaced.length === 0) return;
  await db.transcripts.bulkDelete(replaced);
  await db.local.put([...((await readLocal('replaced-transcripts')) ?? []), ...replaced], 'replaced-transcripts');
}

async function applyChanges(changes: Change[]): Promise<void> {
  for (const kind of MIRRORED_KINDS) {
    const own = changes.filter((change) => change.kind === kind);
    if (own.length === 0) continue;
    const gone = own.filter(({ value }) => !value).map(({ id }) => id);
    const present = own.filter(({ value }) => value);
    if (gone.length > 0) await db.table(kind).bulkDelete(gone);
    if (kind !== 'episodes') {
      await db.table(kind).bulkPut(present.map(({ value }) => value));
      continue;
    }
    const episodes = present.map(({ value, revision }) => ({ ...(value as Episode), revision }));
    await dropReplacedTranscripts(episodes);
    await db.episodes.bulkPut(episodes);
    await db.cards.bulkPut(episodes.map(cardOf));
    await db.cards.bulkDelete(gone);
    await db.transcripts.bulkDelete(gone);
  }
}

/** Stores a page and its cursor together or not at all. `fresh` says that the page starts from nothing. */
async function storePage(page: SyncPage, asked: SyncPosition | undefined, fresh: boolean): Promise<void> {
  await db.transaction('rw', db.tables, async () => {
    // Another tab got here first, or the device was erased while the page was on its way.
    const [position, session] = [await readLocal('position'), await readLocal('session')];
    if (!session || position?.cursor !== asked?.cursor) return;
    if (fresh) for (const table of [...MIRRORED_KINDS, 'cards', 'derived']) await db.table(table).clear();
    if (position && position.corpusId !== page.corpusId) await db.transcripts.clear();
    await applyChanges(page.changes);
    const before = fresh ? undefined : position;
    const skipped = page.changes.map(({ kind }) => kind).filter((kind) => !isKnown(kind));
    const next: SyncPosition = {
      cursor: page.cursor,
      corpusId: page.corpusId,
      copyId: before?.copyId ?? `${page.cursor}.${Date.now()}`,
      syncedAt: page.remaining === 0 ? new Date().toISOString() : (before?.syncedAt ?? null),
      remaining: page.remaining,
      skippedKinds: [...new Set([...(before?.skippedKinds ?? []), ...skipped])],
    };
    await db.local.put(next, 'position');
  });
}

async function catchUp(): Promise<void> {
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    if (!(await readLocal('session'))) return;
    const position = await readLocal('position');
    // The sync starts over if this build has a table for a kind that an earlier build skipped.
    const cursor = position && !position.skippedKinds.some(isKnown) ? position.cursor : '';
    const page = await api('GET /api/sync', { query: { cursor } });
    await storePage(page, position, page.reset || !cursor);
    if (storageState.get() === 'full' && page.changes.length > 0) storageState.set('fine');
    if (page.remaining === 0) return;
  }
  throw new Error('The relay keeps sending changes without end.');
}

/** Resolves to whether the copy now equals the relay. A failure shows in `connection` or `storageState`. */
export const sync = shareRun(async (): Promise<boolean> => {
  try {
    await catchUp();
    return true;
  } catch (error) {
    if (!isUnreachable(error) && !recordStorageFault(error)) console.warn('Sync failed.', error);
    return false;
  }
});

/** Fetches the whole copy again. The old copy stays until the first new page has arrived. */
export async function resync(): Promise<boolean> {
  const position = await readLocal('position');
  if (position) await db.local.put({ ...position, cursor: '' }, 'position');
  return sync();
}

/** Puts a pushed event in the inbox ahead of the sync that will bring it, for when the relay is out of reach. */
export async function storePushedEvent(event: RelayEvent): Promise<void> {
  await db.transaction('rw', db.events, db.local, async () => {
    if ((await readLocal('session')) && !(await db.events.get(event.id))) await db.events.add(event);
  });
}
