import { Database } from './database.ts';
import { formatOf } from './migrations.ts';

/** Throws for a database that is damaged, and a `Problem` for one that a newer version wrote. */
export function checkDatabase(file: string): void {
  const db = new Database(file);
  try {
    formatOf(db);
    const verdict = db.get<{ quick_check: string }>('PRAGMA quick_check(1)')?.quick_check;
    if (verdict !== 'ok') throw new Error(verdict);
  } finally {
    db.close();
  }
}
