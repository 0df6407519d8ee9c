// The database's formats, in order. A released migration is never edited: add the next one instead.
import { renameSync, rmSync } from 'node:fs';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Database } from './database.ts';
import { alertsTables } from './format-1/alerts.ts';
import { feedsTables } from './format-1/feeds.ts';
import { graphTables } from './format-1/graph.ts';
import { hostingTables } from './format-1/hosting.ts';
import { jobsTables } from './format-1/jobs.ts';
import { mirrorTables } from './format-1/mirror.ts';
import { modelsTables } from './format-1/models.ts';
import { readingTables } from './format-1/reading.ts';
import { relayTables } from './format-1/relay.ts';

export interface Migration {
  name: string;
  sql: string;
}

export const MIGRATIONS: Migration[] = [
  {
    name: 'format-1',
    sql: [
      relayTables,
      feedsTables,
      modelsTables,
      jobsTables,
      mirrorTables,
      alertsTables,
      readingTables,
      graphTables,
      hostingTables,
    ].join('\n'),
  },
];

/** How many of `migrations` the database has had. It only reads, and refuses a history that it does not know. */
export function formatOf(db: Database, migrations = MIGRATIONS): number {
  if (!db.get("SELECT 1 FROM sqlite_master WHERE name = 'migrations'")) return 0;
  const applied = db.all<{ name: string }>('SELECT name FROM migrations ORDER BY position');
  const unknown = applied.find(({ name }, index) => name !== migrations[index]?.name);
  if (unknown) {
    const detail = `${db.file} was written by a newer Earshot (${unknown.name}) and is left as it is. Upgrade Earshot.`;
    throw new Problem('newer-data', detail);
  }
  return applied.length;
}

export function migrate(db: Database, migrations = MIGRATIONS): void {
  const format = formatOf(db, migrations);
  const pending = migrations.slice(format);
  if (pending.length === 0) return;
  if (format > 0) copyAside(db, `${db.file}.before-${pending[0]?.name}`);
  db.transaction(() => {
    db.exec(
      'CREATE TABLE IF NOT EXISTS migrations (position INTEGER PRIMARY KEY, name TEXT NOT NULL, at TEXT NOT NULL)',
    );
    for (const { name, sql } of pending) {
      db.exec(sql);
      db.run('INSERT INTO migrations (name, at) VALUES (?, ?)', name, new Date().toISOString());
    }
  });
}

function copyAside(db: Database, file: string): void {
  const partial = `${file}.partial`;
  rmSync(partial, { force: true });
  db.run('VACUUM INTO ?', partial);
  renameSync(partial, file);
}
