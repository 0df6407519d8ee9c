// The last step of a restore. Its moves are written down first, so that whoever next locks the folder can finish them.
import { cpSync, existsSync, lstatSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { z } from 'zod';
import { parseStored } from '../../platform/storage/stored-json.ts';

/** Both paths are relative to the data folder, or absolute. */
export type Move = [from: string, to: string];

const journalSchema = z.array(z.array(z.tuple([z.string(), z.string()])));

export const STAGING = 'restoring';
const journalFile = (folder: string): string => join(folder, 'restoring.json');
const exists = (path: string): boolean => Boolean(lstatSync(path, { throwIfNoEntry: false }));

export const isRestoreUnfinished = (folder: string): boolean => existsSync(journalFile(folder));

/** Each stage is done before the next begins, and no stage moves anything to where it moves something from. */
export function writeJournal(folder: string, stages: Move[][]): void {
  writeFileSync(`${journalFile(folder)}.partial`, JSON.stringify(stages), { flush: true });
  renameSync(`${journalFile(folder)}.partial`, journalFile(folder));
}

/** Moves a file or a folder. Doing it again after a crash at any point gives the same result. */
function move(from: string, to: string): void {
  if (!exists(from)) return;
  if (!exists(to)) {
    mkdirSync(dirname(to), { recursive: true });
    try {
      return renameSync(from, to);
    } catch (error) {
      // A corpus can be on another disk.
      if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
      rmSync(`${to}.partial`, { recursive: true, force: true });
      cpSync(from, `${to}.partial`, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
      renameSync(`${to}.partial`, to);
    }
  }
  rmSync(from, { recursive: true });
}

/** Completes a restore that had begun to move files, and discards one that had not. The caller holds the lock. */
export function finishRestore(folder: string): void {
  if (isRestoreUnfinished(folder)) {
    const stages = parseStored(journalSchema, readFileSync(journalFile(folder), 'utf8'), 'journal of a restore');
    for (const [index, stage] of stages.entries()) {
      for (const [from, to] of stage) move(resolve(folder, from), resolve(folder, to));
      writeJournal(folder, stages.slice(index + 1));
    }
    rmSync(journalFile(folder));
  }
  rmSync(join(folder, STAGING), { recursive: true, force: true });
}
