// The phone's own database, which the page, its workers and the service worker share.
import { Dexie, type DexieOptions, type Table } from 'dexie';
import type { Caller } from '../../../shared/contract/access.ts';
import type { Episode, EpisodeCard, Transcript } from '../../../shared/contract/episodes.ts';
import type { ProblemCode } from '../../../shared/contract/problems.ts';
import type { RecordKind, Records } from '../../../shared/contract/sync.ts';
import type { RelayRequest } from '../../../shared/platform/request.ts';

/** A request that waits for the relay. */
export interface Action extends RelayRequest {
  position?: number;
  /** The key is sent as `Idempotency-Key`. */
  key: string;
  /** The kind, such as `job` or `note`, lets a screen find its own actions. */
  kind: string;
  /** What the action will do, in words. */
  label: string;
  createdAt: string;
  /** Why the relay refused the action, which then stays until the user retries or discards it. */
  refusal?: { code: ProblemCode; detail: string };
}

export interface SyncPosition {
  cursor: string;
  corpusId: string;
  /** This id changes whenever the copy is rebuilt from nothing, so that derived data can be rebuilt too. */
  copyId: string;
  /** When the copy last equalled the relay; null until it first does. */
  syncedAt: string | null;
  remaining: number;
  /** Kinds that a newer relay sent and this build has no table for. */
  skippedKinds: string[];
}

export interface LocalValues {
  session: Caller;
  position: SyncPosition;
  /** The episodes whose kept transcript was replaced on the relay, and is yet to be fetched again. */
  'replaced-transcripts': string[];
}

/**
 * The tables of version 1, then of each later one. A released version is never edited: for a new table or index, add
 * an entry that names only the tables that differ.
 */
export const VERSIONS: Record<string, string | null>[] = [
  {
    shows: 'id',
    episodes: 'id, revision',
    map: 'id',
    subscriptions: 'id',
    jobs: 'id, createdAt, state',
    costs: 'id, day',
    events: 'id, at, [type+at]',
    notes: 'id',
    views: 'id',
    watches: 'id',
    metrics: 'id, at',
    facts: 'id',
    cards: 'id, publishedAt, addedAt, feedId',
    transcripts: 'id',
    actions: '++position, &key, kind',
    derived: '',
    local: '',
  },
];

/**
 * The record kinds that sync. Each needs a table of its name. They are written as an object so that leaving one out
 * does not compile.
 */
export const MIRRORED_KINDS = Object.keys({
  shows: true,
  episodes: true,
  map: true,
  subscriptions: true,
  jobs: true,
  costs: true,
  events: true,
  notes: true,
  views: true,
  watches: true,
  metrics: true,
  facts: true,
} satisfies Record<RecordKind, true>) as RecordKind[];

export type PhoneDatabase = Dexie & { [Kind in Exclude<RecordKind, 'episodes'>]: Table<Records[Kind], string> } & {
  episodes: Table<Episode & { revision: number }, string>;
  /** One card for each episode, written together with the episode. */
  cards: Table<EpisodeCard, string>;
  /** Transcripts by episode id. */
  transcripts: Table<Transcript & { id: string; savedAt: string }, string>;
  actions: Table<Action, number>;
  /** Data computed from the copy, such as the search index. The table is emptied with the copy. */
  derived: Table<unknown, string>;
  /** This device's own values, by name. */
  local: Table<unknown, string>;
};

function declare(options?: DexieOptions): PhoneDatabase {
  const database = new Dexie('earshot', options);
  for (const [index, tables] of VERSIONS.entries()) database.version(index + 1).stores(tables);
  return database as PhoneDatabase;
}

/** The database is replaced when the browser loses its connection, so read `db` at each use and never cache it. */
export let db = declare();

export function replaceDatabase(options?: DexieOptions): void {
  db.close();
  db = declare(options);
}

export function readLocal<Name extends keyof LocalValues>(name: Name): Promise<LocalValues[Name] | undefined> {
  return db.local.get(name) as Promise<LocalValues[Name] | undefined>;
}
