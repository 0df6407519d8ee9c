// The relay's full-text index: a file in the cache folder, made again whenever it is missing, damaged or outdated.
import { mkdirSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { originSchema, passageSchema, type Hit, type Origin, type Passage } from '../../../shared/contract/search.ts';
import { WEIGHTS, type Filters } from '../../../shared/discovery/search/passages.ts';
import { isPrefix, TERMS_VERSION, termsOf } from '../../../shared/discovery/search/terms.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { foldText } from '../../../shared/platform/text/fold.ts';
import { Database } from '../../platform/storage/database.ts';
import { parseCached } from '../../platform/storage/stored-json.ts';

const TABLES = `
CREATE TABLE IF NOT EXISTS sources (id TEXT PRIMARY KEY, revision INTEGER NOT NULL, origin TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS passages (
  id INTEGER PRIMARY KEY, source TEXT NOT NULL, type TEXT NOT NULL, weight REAL NOT NULL, grounded INTEGER NOT NULL,
  speaker TEXT, feed_id TEXT, published_at TEXT, body TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS passages_by_source ON passages (source);
CREATE VIRTUAL TABLE IF NOT EXISTS words USING fts5 (terms, content = '', contentless_delete = 1, tokenize = 'ascii');
PRAGMA user_version = ${TERMS_VERSION};
`;

const SEARCH = `
SELECT body, origin, score FROM (
  SELECT passages.id, -bm25(words) * weight AS score FROM words JOIN passages ON passages.id = words.rowid
  WHERE words MATCH ?1 AND (?2 IS NULL OR type = ?2) AND (?3 IS NULL OR feed_id = ?3)
    AND (?4 IS NULL OR published_at >= ?4) AND (?5 IS NULL OR instr(speaker, ?5)) AND grounded >= ?6
  ORDER BY score DESC, passages.id LIMIT ?7
) best JOIN passages USING (id) JOIN sources ON sources.id = source ORDER BY score DESC, best.id`;

function openOrRemake(file: string): Database {
  mkdirSync(dirname(file), { recursive: true });
  const db = new Database(file);
  try {
    if (db.get<{ user_version: number }>('PRAGMA user_version')?.user_version === TERMS_VERSION) return db;
  } catch {
    // The file is not a database, so it is replaced as an outdated one is.
  }
  db.close();
  for (const suffix of ['', '-wal', '-shm']) rmSync(file + suffix, { force: true });
  return new Database(file);
}

export class FullText {
  private readonly db: Database;

  constructor(file: string) {
    this.db = openOrRemake(file);
    this.db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; ${TABLES}`);
  }

  revisions(): Map<string, number> {
    const rows = this.db.all<{ id: string; revision: number }>('SELECT id, revision FROM sources');
    return new Map(rows.map(({ id, revision }) => [id, revision]));
  }

  put(source: string, revision: number, passages: Passage[], origin: Partial<Origin>): void {
    const { db } = this;
    db.transaction(() => {
      this.remove(source);
      db.run('INSERT INTO sources (id, revision, origin) VALUES (?, ?, ?)', source, revision, JSON.stringify(origin));
      for (const passage of passages) {
        const { type, grounded, speaker, text } = passage;
        const facets = [speaker && foldText(speaker), origin.feedId ?? null, origin.publishedAt ?? null];
        const values = [source, type, WEIGHTS[type], Number(grounded), ...facets, JSON.stringify(passage)];
        db.run(
          'INSERT INTO passages (source, type, weight, grounded, speaker, feed_id, published_at, body) VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
          ...values,
        );
        db.run('INSERT INTO words (rowid, terms) VALUES (last_insert_rowid(), ?)', termsOf(text).join(' '));
      }
    });
  }

  remove(source: string): void {
    this.db.transaction(() => {
      this.db.run('DELETE FROM words WHERE rowid IN (SELECT id FROM passages WHERE source = ?)', source);
      this.db.run('DELETE FROM passages WHERE source = ?', source);
      this.db.run('DELETE FROM sources WHERE id = ?', source);
    });
  }

  /** Terms are quoted, so none can be read as an operator of the query language. */
  search(terms: string[], joiner: 'AND' | 'OR', { type, show, since, speaker, grounded, limit }: Filters): Hit[] {
    const query = terms
      .map((term) => `"${term.replaceAll('"', '""')}"${isPrefix(term) ? '*' : ''}`)
      .join(` ${joiner} `);
    const narrowing = [type, show, since, speaker && foldText(speaker)].map((value) => value || null);
    return this.db
      .all<{ body: string; origin: string; score: number }>(SEARCH, query, ...narrowing, grounded ? 1 : 0, limit)
      .map((row) => {
        const [passage, origin] = [parseCached(passageSchema, row.body), parseCached(originSchema, row.origin)];
        if (passage && origin) return { ...passage, ...origin, score: row.score };
        const advice = 'Stop the relay and delete the "cache" folder in its data folder, and the index is made again.';
        throw new Problem('damaged-data', `The search index is damaged. ${advice}`);
      });
  }

  close(): void {
    this.db.close();
  }
}
