// Everything that phones mirror. Each write takes the next revision; a removal leaves a tombstone.
import type { z } from 'zod';
import { FACTS, RECORDS, type Facts, type RecordKind, type Records } from '../../../shared/contract/sync.ts';
import type { Relay } from '../relay/relay.ts';
import { parseStored } from '../storage/stored-json.ts';

const RECORD_SCHEMAS: { [Kind in RecordKind]: z.ZodType<Records[Kind]> } = RECORDS;
const FACT_SCHEMAS: { [Name in keyof Facts]: z.ZodType<Facts[Name]> } = FACTS;

function parseRecord<Kind extends RecordKind>(kind: Kind, id: string, body: string): Records[Kind] {
  return parseStored(RECORD_SCHEMAS[kind], body, `record ${kind}/${id}`);
}

function write(
  { db, signals }: Pick<Relay, 'db' | 'signals'>,
  kind: RecordKind,
  id: string,
  body: string | null,
): boolean {
  const stored = db.get<{ same: number }>(
    'SELECT body IS ? AS same FROM records WHERE kind = ? AND id = ?',
    body,
    kind,
    id,
  );
  if (stored ? stored.same : body === null) return false;
  db.run('INSERT OR REPLACE INTO records (kind, id, body) VALUES (?, ?, ?)', kind, id, body);
  db.afterCommit(() => signals.emit('record', kind, id));
  return true;
}

/** Returns whether anything changed: writing the same value again costs phones nothing. */
export function putRecord<Kind extends RecordKind>(
  relay: Pick<Relay, 'db' | 'signals'>,
  kind: Kind,
  value: Records[Kind],
): boolean {
  return write(relay, kind, value.id, JSON.stringify(value));
}

export function removeRecord(relay: Pick<Relay, 'db' | 'signals'>, kind: RecordKind, id: string): boolean {
  return write(relay, kind, id, null);
}

export function getRecord<Kind extends RecordKind>(
  { db }: Pick<Relay, 'db'>,
  kind: Kind,
  id: string,
): Records[Kind] | null {
  const body = db.get<{ body: string | null }>('SELECT body FROM records WHERE kind = ? AND id = ?', kind, id)?.body;
  return body ? parseRecord(kind, id, body) : null;
}

/** All of a kind at once. For episodes and events, which are many, use `recordsSince`. */
export function allRecords<Kind extends RecordKind>({ db }: Pick<Relay, 'db'>, kind: Kind): Records[Kind][] {
  return db
    .all<{ id: string; body: string }>('SELECT id, body FROM records WHERE kind = ? AND body IS NOT NULL', kind)
    .map(({ id, body }) => parseRecord(kind, id, body));
}

/** Changes of one kind, oldest first. A part that stores the last revision it handled misses none, crash or not. */
export function recordsSince<Kind extends RecordKind>(
  { db }: Pick<Relay, 'db'>,
  kind: Kind,
  revision: number,
  limit = 100,
): { id: string; revision: number; value: Records[Kind] | null }[] {
  // The plus keeps SQLite on the revision's order and off the index by kind, which would sort every row.
  const sql = 'SELECT id, revision, body FROM records WHERE revision > ? AND +kind = ? ORDER BY revision LIMIT ?';
  return db
    .all<{ id: string; revision: number; body: string | null }>(sql, revision, kind, limit)
    .map(({ body, ...row }) => ({ ...row, value: body === null ? null : parseRecord(kind, row.id, body) }));
}

export function putFact<Name extends keyof Facts>(
  relay: Pick<Relay, 'db' | 'signals'>,
  id: Name,
  value: Facts[Name],
): void {
  putRecord(relay, 'facts', { id, value });
}

export function getFact<Name extends keyof Facts>(reader: Pick<Relay, 'db'>, id: Name): Facts[Name] | null {
  const fact = getRecord(reader, 'facts', id);
  return fact && FACT_SCHEMAS[id].parse(fact.value);
}

/** The revision of each record of a kind, by id, without reading any. */
export function revisionsOf({ db }: Pick<Relay, 'db'>, kind: RecordKind): Map<string, number> {
  const sql = 'SELECT id, revision FROM records WHERE kind = ? AND body IS NOT NULL';
  return new Map(db.all<{ id: string; revision: number }>(sql, kind).map(({ id, revision }) => [id, revision]));
}
