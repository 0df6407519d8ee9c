// Puts a backup in the place of the data folder's contents.
import { accessSync, constants, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { messageOf, Problem } from '../../../shared/platform/problem.ts';
import { cacheFolder, lockFolder } from '../../platform/storage/data-folder.ts';
import { checkDatabase } from '../../platform/storage/soundness.ts';
import { CORPUS, damaged, DATABASE, type Manifest } from './manifest.ts';
import { readArchive } from './read-archive.ts';
import { finishRestore, STAGING, writeJournal, type Move } from './swap.ts';

export interface Target {
  dataDir: string;
  /** Where the corpus goes, if not in the data folder. */
  corpus?: string;
  force: boolean;
}

const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder) : []);

function requireSound(file: string): void {
  try {
    checkDatabase(file);
  } catch (error) {
    throw error instanceof Problem ? error : damaged(`its database cannot be read (${messageOf(error)})`);
  }
}

/** The contents of a corpus move and not its folder, which may be a mount point. */
function movesAside(dataDir: string, corpus: string, withDatabase: boolean, aside: string): Move[] {
  // A log left beside the restored database would be replayed into it.
  const database = withDatabase ? ['', '-wal', '-shm', '-journal'].map((suffix) => DATABASE + suffix) : [];
  return [
    ...database.filter((name) => existsSync(join(dataDir, name))).map((name): Move => [name, join(aside, name)]),
    ...namesIn(resolve(dataDir, corpus)).map((name): Move => [join(corpus, name), join(aside, CORPUS, name)]),
  ];
}

/** Resolves to the backup's manifest, and the folder that now holds the data it replaced, if there was any. */
export async function restore(archive: string, target: Target): Promise<{ manifest: Manifest; aside: string | null }> {
  const { dataDir, force } = target;
  const corpus = target.corpus ? resolve(target.corpus) : CORPUS;
  const inward = relative(resolve(dataDir, corpus), dataDir);
  if (!inward.startsWith('..') && !isAbsolute(inward)) {
    throw new Problem('bad-corpus', `The corpus ${corpus} holds the data folder. Name a folder of its own.`);
  }
  const { files } = await readArchive(archive);
  const withDatabase = files.some(({ path }) => path === DATABASE);
  const unlock = lockFolder(dataDir);
  try {
    finishRestore(dataDir);
    const aside = `replaced-${new Date().toISOString().replace(/[:.]/g, '-')}`;
    const leaving = movesAside(dataDir, corpus, withDatabase, aside);
    if (leaving.length > 0 && !force) {
      const detail = `There is data in ${resolve(dataDir, leaving[0]?.[0] ?? '')} already. Add --force to replace it.`;
      throw new Problem('data-exists', detail);
    }
    const manifest = await stage(archive, dataDir, resolve(dataDir, corpus), withDatabase);
    const arriving = namesIn(join(dataDir, STAGING, CORPUS)).map((name): Move => [
      join(STAGING, CORPUS, name),
      join(corpus, name),
    ]);
    if (withDatabase) arriving.push([join(STAGING, DATABASE), DATABASE]);
    rmSync(cacheFolder(dataDir), { recursive: true, force: true });
    writeJournal(dataDir, [leaving, arriving]);
    finishRestore(dataDir);
    return { manifest, aside: leaving.length > 0 ? join(dataDir, aside) : null };
  } finally {
    unlock();
  }
}

/** Unpacks and checks the backup. This is the last step that can refuse the restore. */
async function stage(archive: string, dataDir: string, corpus: string, withDatabase: boolean): Promise<Manifest> {
  const staging = join(dataDir, STAGING);
  try {
    const manifest = await readArchive(archive, staging);
    if (withDatabase) requireSound(join(staging, DATABASE));
    mkdirSync(corpus, { recursive: true });
    accessSync(corpus, constants.W_OK);
    return manifest;
  } catch (error) {
    rmSync(staging, { recursive: true, force: true });
    throw error;
  }
}
