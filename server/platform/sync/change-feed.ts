// Pages of changes for phones. A cursor is an epoch and a revision. Each start of the relay opens an epoch, so a cursor
// from a history that a restored backup has undone is recognised even once the revisions have caught up with it.
import { z } from 'zod';
import { newId } from '../access/secrets.ts';
import { perRelay, type Relay } from '../relay/relay.ts';
import type { Database } from '../storage/database.ts';
import { storedValue } from '../storage/values.ts';

const storedCorpusId = storedValue('corpus-id', z.string());
const prunedRevision = storedValue('pruned-revision', z.number());

/** The first page is small, so that a new phone has something to show at once. */
const PAGE_BYTES = { first: 200_000, later: 1_000_000 };
const ROWS_PER_READ = 100;
const MAX_TOMBSTONES = 20_000;

function latestRevision(db: Database): number {
  return db.get<{ seq: number }>("SELECT seq FROM sqlite_sequence WHERE name = 'records'")?.seq ?? 0;
}

export const epochOf = perRelay(({ db }) => {
  const id = newId();
  db.run('INSERT INTO epochs (id, first_revision) VALUES (?, ?)', id, latestRevision(db) + 1);
  return id;
});

export const corpusId = ({ db }: Pick<Relay, 'db'>): string => storedCorpusId.readOrCreate(db, newId);

/** Tells phones that the episodes which follow belong to another corpus. Call it in the swap's transaction. */
export function renewCorpusId({ db }: Pick<Relay, 'db'>): void {
  storedCorpusId.write(db, newId());
}

/**
 * Forgets the oldest removals. A phone that has not seen them syncs from the start. Episodes' tombstones stay, since
 * other features read them.
 */
export function pruneTombstones({ db }: Pick<Relay, 'db'>, keep = MAX_TOMBSTONES): void {
  const old = "body IS NULL AND kind != 'episodes'";
  const sql = `SELECT revision FROM records WHERE ${old} ORDER BY revision DESC LIMIT 1 OFFSET ?`;
  const last = db.get<{ revision: number }>(sql, keep)?.revision;
  if (last === undefined) return;
  db.transaction(() => {
    db.run(`DELETE FROM records WHERE ${old} AND revision <= ?`, last);
    prunedRevision.write(db, last);
  });
}

/** `floor` is the relay's revision when the phone started from nothing: it never had what was removed before. */
function positionOf(db: Database, cursor: string): { revision: number; floor: number } | null {
  const [, epoch = '', revision, floor] = /^(\w+)\.(\d+)\.(\d+)$/.exec(cursor) ?? [];
  const known = db.get<{ next: number | null }>(
    `SELECT (SELECT first_revision FROM epochs WHERE position > own.position ORDER BY position LIMIT 1) AS next
     FROM epochs own WHERE id = ?`,
    epoch,
  );
  const seen = Math.max(Number(revision), Number(floor));
  if (!known || seen >= (known.next ?? latestRevision(db) + 1)) return null;
  if (seen < (prunedRevision.read(db) ?? 0)) return null;
  return { revision: Number(revision), floor: Number(floor) };
}

/** A `SyncPage` as JSON. Records are stored as JSON, so they go out without being parsed. */
export function changesAfter(relay: Relay, cursor: string | undefined): string {
  const { db } = relay;
  const known = cursor ? positionOf(db, cursor) : null;
  const floor = known?.floor ?? latestRevision(db);
  let revision = known?.revision ?? 0;
  let room = known ? PAGE_BYTES.later : PAGE_BYTES.first;
  const changes: string[] = [];
  while (room > 0) {
    const rows = db.all<{ revision: number; kind: string; id: string; body: string | null }>(
      'SELECT revision, kind, id, body FROM records WHERE revision > ? ORDER BY revision LIMIT ?',
      revision,
      ROWS_PER_READ,
    );
    for (const { body, ...row } of rows) {
      if (room <= 0) break;
      revision = row.revision;
      if (body === null && revision <= floor) continue;
      const change = `${JSON.stringify(row).slice(0, -1)},"value":${body}}`;
      changes.push(change);
      room -= change.length;
    }
    if (rows.length < ROWS_PER_READ) break;
  }
  const head = {
    corpusId: corpusId(relay),
    cursor: `${epochOf(relay)}.${revision}.${floor}`,
    reset: Boolean(cursor) && !known,
    remaining: db.get<{ n: number }>('SELECT count(*) AS n FROM records WHERE revision > ?', revision)?.n ?? 0,
  };
  return `${JSON.stringify(head).slice(0, -1)},"changes":[${changes.join(',')}]}`;
}
