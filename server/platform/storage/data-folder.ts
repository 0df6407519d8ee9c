// The data folder: what is in it, and the lock that keeps it to one relay.
import { accessSync, constants, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { messageOf, Problem } from '../../../shared/platform/problem.ts';
import { Database } from './database.ts';
import { formatOf, migrate } from './migrations.ts';
import { parseCached } from './stored-json.ts';

export const databaseFile = (folder: string): string => join(folder, 'earshot.db');
export const corpusFolder = (folder: string): string => join(folder, 'corpus');
/** The folder for what can be made again. Backups leave it out. */
export const cacheFolder = (folder: string): string => join(folder, 'cache');
const contactFile = (folder: string): string => join(folder, 'relay.json');

/**
 * Locks the folder for this process, and returns a function that unlocks it. The lock is an open SQLite transaction,
 * which the system releases however the process ends.
 */
export function lockFolder(folder: string): () => void {
  let lock: Database;
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    lock = new Database(join(folder, 'relay.lock'));
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code || messageOf(error);
    const detail = `Cannot write to the data folder ${folder} (${cause}). Set EARSHOT_DATA_DIR to one that you can.`;
    throw new Problem('unwritable-data-folder', detail);
  }
  try {
    lock.exec('PRAGMA busy_timeout = 0; PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
  } catch {
    lock.close();
    const detail = `Another relay is using ${folder}. Stop it first, or set EARSHOT_DATA_DIR to another folder.`;
    throw new Problem('data-folder-in-use', detail);
  }
  return () => {
    rmSync(contactFile(folder), { force: true });
    lock.exec('ROLLBACK');
    lock.close();
  };
}

/** Opens the folder's database in today's format. The caller holds the folder's lock. */
export function openDatabase(folder: string): Database {
  const db = new Database(databaseFile(folder));
  try {
    // The format is checked before the journal mode is set, since setting that writes to the file.
    formatOf(db);
    db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
    migrate(db);
    return db;
  } catch (error) {
    db.close();
    if (error instanceof Problem) throw error;
    const detail = `Cannot open ${db.file}: ${messageOf(error)}. "earshot doctor" says more.`;
    throw new Problem('unreadable-database', detail);
  }
}

/** How a command on this machine reaches the folder's running relay. The token lasts as long as that process. */
const contactSchema = z.object({
  url: z.string(),
  token: z.string(),
});
export type Contact = z.infer<typeof contactSchema>;

export function writeContact(folder: string, contact: Contact): void {
  writeFileSync(contactFile(folder), JSON.stringify(contact), { mode: 0o600 });
}

export function readContact(folder: string): Contact | null {
  try {
    return parseCached(contactSchema, readFileSync(contactFile(folder), 'utf8'));
  } catch {
    return null;
  }
}
