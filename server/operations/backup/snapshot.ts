// Writes a backup archive while the relay goes on serving.
import { createReadStream, createWriteStream, existsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { create } from 'tar';
import { Problem } from '../../../shared/platform/problem.ts';
import { VERSION } from '../../platform/relay/package.ts';
import { corpusFolder, databaseFile } from '../../platform/storage/data-folder.ts';
import { Database } from '../../platform/storage/database.ts';
import { formatOf, MIGRATIONS } from '../../platform/storage/migrations.ts';
import { copyCorpus } from './copy-corpus.ts';
import { BACKUP_FORMAT, checksumOf, CORPUS, DATABASE, MANIFEST, type Manifest } from './manifest.ts';

export interface Source {
  dataDir: string;
  /** A corpus folder to back up in place of the embedded one. */
  corpus?: string;
}

export function requireSource({ dataDir, corpus }: Source): void {
  if (corpus && !statSync(corpus, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Problem('no-corpus', `The corpus ${corpus} is not a folder.`);
  }
  if (!corpus && !existsSync(databaseFile(dataDir)) && !existsSync(corpusFolder(dataDir))) {
    throw new Problem('nothing-to-back-up', `There is no Earshot data in ${dataDir}. Check EARSHOT_DATA_DIR.`);
  }
}

/** One transaction's view of the database, in a file of its own. Returns the migrations that it has had. */
function copyDatabase(from: string, to: string): string[] {
  const db = new Database(from);
  try {
    const format = formatOf(db);
    db.run('VACUUM INTO ?', to);
    return MIGRATIONS.slice(0, format).map(({ name }) => name);
  } finally {
    db.close();
  }
}

/** Gathers everything in the empty folder `staging`, so that nothing changes between its checksum and its packing. */
export async function writeSnapshot(
  { dataDir, corpus }: Source,
  staging: string,
  archive: string,
): Promise<{ manifest: Manifest; leftOut: string[] }> {
  const now = new Date();
  const hasDatabase = existsSync(databaseFile(dataDir));
  // The database goes first: the corpus then has every episode of every job that the database calls done.
  const migrations = hasDatabase ? copyDatabase(databaseFile(dataDir), join(staging, DATABASE)) : [];
  const copy = copyCorpus(corpus ?? corpusFolder(dataDir), join(staging, CORPUS));

  const modified = new Map(hasDatabase ? [[DATABASE, now.getTime()]] : []);
  for (const [path, { mtimeMs }] of copy.files) modified.set(`${CORPUS}/${path}`, mtimeMs);
  const files: Manifest['files'] = [];
  for (const [path, modifiedMs] of modified) {
    const file = join(staging, path);
    files.push({ path, size: statSync(file).size, sha256: await checksumOf(createReadStream(file)), modifiedMs });
  }
  const manifest = { format: BACKUP_FORMAT, version: VERSION, createdAt: now.toISOString(), migrations, files };
  writeFileSync(join(staging, MANIFEST), JSON.stringify(manifest));

  await pipeline(
    create({ cwd: staging, portable: true, strict: true, maxReadSize: 2 ** 20 }, [MANIFEST, ...modified.keys()]),
    createGzip(),
    // The archive holds the relay's keys, so only its owner may read it.
    createWriteStream(archive, { mode: 0o600, flush: true }),
  );
  return { manifest, leftOut: copy.leftOut };
}
