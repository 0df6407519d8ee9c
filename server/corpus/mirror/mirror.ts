// A pass of the mirror: list the corpus, read what differs from the last time, and remove what is gone. An episode and
// the version that it was read at are stored together, so a pass that is cut short goes on where it stopped.
import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { shareRun } from '../../../shared/platform/share-run.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import { renewCorpusId } from '../../platform/sync/change-feed.ts';
import { stackOf } from '../stack/current.ts';
import type { CorpusEntry } from '../stack/stack.ts';
import { episodeIdFor } from './ids.ts';
import { allEntries } from './lookup.ts';
import { markOutdated, OUTDATED, parseEpisode, removeMirrored, storeEpisode, type ParsedEpisode } from './store.ts';

const mirroredCorpus = storedValue('mirrored-corpus', z.string());

const READERS = 6;
const BATCH = { episodes: 50, waitMs: 1000 };
/** After this many episodes in a row could not be fetched, the stack is taken to be unreachable. */
const GIVE_UP_AFTER = 6;
/** An unreadable file may have been half written: it is read again by the next passes, and then once an hour. */
const REREAD = { times: 3, thenEveryMs: 3_600_000 };

export interface Pass {
  /** The ids of the episodes that this pass added. */
  added: string[];
}

interface Mirrored {
  id: string;
  path: string;
  version: string;
  failedReads: number;
  readAt: string;
}

/** What the last passes did, for the schedule and for Settings. */
export const mirrorState = perRelay(() => ({
  listingMs: 0,
  checkedAt: null as string | null,
  failure: null as unknown,
  waiting: 0,
  /** The next pass is to compare every file. */
  thorough: false,
}));

function isDue(entry: CorpusEntry, known: Mirrored | undefined, thorough: boolean): boolean {
  if (known?.version !== entry.version || known.path !== entry.metadataPath) return true;
  if (known.failedReads === 0) return false;
  return thorough || known.failedReads < REREAD.times || Date.now() - Date.parse(known.readAt) > REREAD.thenEveryMs;
}

const isMirrorOf = ({ db }: Pick<Relay, 'db'>, identity: string): boolean => mirroredCorpus.read(db) === identity;

/** Empties the mirror if it holds another corpus. Call it only once the new one has answered. */
export function swapCorpus(relay: Relay): void {
  const { db } = relay;
  const [identity, before] = [stackOf(relay).identity(), mirroredCorpus.read(db)];
  if (before === identity) return;
  db.transaction(() => {
    mirroredCorpus.write(db, identity);
    if (before === undefined) return;
    const ids = db.all<{ id: string }>('SELECT id FROM mirrored_episodes').map(({ id }) => id);
    removeMirrored(relay, ids);
    renewCorpusId(relay);
  });
}

async function readAll(relay: Relay, due: CorpusEntry[], isCurrent: () => boolean): Promise<string[]> {
  const state = mirrorState(relay);
  const added: string[] = [];
  const batch: ParsedEpisode[] = [];
  const failures: unknown[] = [];
  let [next, failedInARow, storedAt] = [0, 0, performance.now()];
  state.waiting = due.length;

  const store = (): void => {
    const parsed = batch.splice(0);
    storedAt = performance.now();
    if (parsed.length === 0 || !isCurrent()) return;
    const fresh = relay.db.transaction(() => parsed.filter((one) => storeEpisode(relay, one)));
    added.push(...fresh.map(({ episode }) => episode.id));
    state.waiting -= parsed.length;
    for (const { episode, fault } of parsed) {
      if (fault) relay.log.warn({ episodeId: episode.id, fault }, 'skipped an unreadable artifact');
    }
  };
  const read = async (): Promise<void> => {
    for (let entry; failedInARow < GIVE_UP_AFTER && isCurrent() && (entry = due[next++]);) {
      try {
        batch.push(parseEpisode(entry, await stackOf(relay).readEpisode(entry)));
        failedInARow = 0;
        if (batch.length >= BATCH.episodes || performance.now() - storedAt > BATCH.waitMs) store();
      } catch (error) {
        failures.push(error);
        failedInARow++;
      }
      await setImmediate();
    }
  };
  await Promise.all(Array.from({ length: READERS }, read));
  store();
  if (failures.length > 0 && isCurrent()) throw failures[0];
  return added;
}

async function runPass(relay: Relay): Promise<Pass> {
  const stack = stackOf(relay);
  const identity = stack.identity();
  const isCurrent = (): boolean => stack.identity() === identity && !relay.stopping.aborted;
  const started = performance.now();
  const state = mirrorState(relay);
  const { thorough } = state;
  state.thorough = false;
  // Only a remote stack needs the mirror's entries, and the built-in one refreshes after every episode.
  const mirrored = stack.status().can.proxy && isMirrorOf(relay, identity) ? allEntries(relay) : [];
  const listing = await stack.listEpisodes({ mirrored, thorough });
  state.listingMs = performance.now() - started;
  if (!isCurrent()) return { added: [] };
  swapCorpus(relay);
  markOutdated(relay);

  const rows = relay.db.all<Mirrored>(
    'SELECT id, metadata_path AS path, version, failed_reads AS failedReads, read_at AS readAt FROM mirrored_episodes',
  );
  const unlisted = new Map(rows.map((row) => [row.id, row]));
  const listed = new Map(
    listing.entries.map((entry) => [episodeIdFor(entry.stackFeedId, entry.stackEpisodeId), entry]),
  );
  const due: CorpusEntry[] = [];
  const outdated: CorpusEntry[] = [];
  for (const [id, entry] of listed) {
    const known = unlisted.get(id);
    if (isDue(entry, known, thorough)) due.push(entry);
    else if (known?.readAt === OUTDATED) outdated.push(entry);
    unlisted.delete(id);
  }
  // What is new does not wait behind a whole corpus that is being read again.
  const added = await readAll(relay, [...due, ...outdated], isCurrent);

  const gone = listing.complete ? [...unlisted.keys()] : [];
  while (gone.length > 0 && isCurrent()) {
    relay.db.transaction(() => removeMirrored(relay, gone.splice(0, BATCH.episodes * 4)));
    await setImmediate();
  }
  return { added };
}

const passOf = perRelay((relay) =>
  shareRun(async () => {
    const state = mirrorState(relay);
    try {
      const pass = await runPass(relay);
      // A pass that shutdown cut short must not let a job end without its episodes.
      relay.stopping.throwIfAborted();
      Object.assign(state, { checkedAt: new Date().toISOString(), failure: null });
      return pass;
    } catch (error) {
      state.failure = error;
      throw error;
    } finally {
      state.waiting = 0;
    }
  }),
);

/** Resolves once the mirror holds what the corpus held at the call. It rejects when the stack cannot be reached. */
export function refreshMirror(relay: Relay, { thorough = false } = {}): Promise<Pass> {
  mirrorState(relay).thorough ||= thorough;
  return passOf(relay)();
}
