// Copies a corpus that a job may be writing to.
import { constants, copyFileSync, lstatSync, mkdirSync, readdirSync, rmSync, statSync, type Stats } from 'node:fs';
import { dirname, join } from 'node:path';

const MAX_PASSES = 6;

export interface CorpusCopy {
  /** The copied files, by path from the corpus's root. */
  files: Map<string, Stats>;
  /** What was left out: links, devices and names that are not UTF-8. */
  leftOut: string[];
}

/** Runs `work`, or returns undefined if a job has removed or renamed its file since it was listed. */
function unlessGone<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

function survey(root: string, ignored: Stats, folder = '', found?: CorpusCopy): CorpusCopy {
  found ??= { files: new Map(), leftOut: [] };
  for (const name of unlessGone(() => readdirSync(join(root, folder))) ?? []) {
    // A `.part` file is half written, and about to be renamed.
    if (name.endsWith('.part')) continue;
    const path = folder + name;
    const stats = unlessGone(() => lstatSync(join(root, path)));
    if (stats?.ino === ignored.ino && stats.dev === ignored.dev) continue;
    if (stats?.isFile()) found.files.set(path, stats);
    else if (stats?.isDirectory()) survey(root, ignored, `${path}/`, found);
    else if (stats || name.includes('\uFFFD')) found.leftOut.push(path);
  }
  return found;
}

const isSame = (a: Stats, b?: Stats): boolean => a.ino === b?.ino && a.size === b.size && a.mtimeMs === b.mtimeMs;

/**
 * Goes over the folder again until a pass finds nothing new, so that no episode has its metadata from one moment and
 * its transcript from another. Later passes copy only what changed, and so are short enough to fall between writes.
 */
export function copyCorpus(from: string, to: string): CorpusCopy {
  mkdirSync(to, { recursive: true });
  // A named corpus can contain the data folder, and with it this copy.
  const ignored = statSync(dirname(to));
  const files = new Map<string, Stats>();
  for (let pass = 1; ; pass++) {
    const now = survey(from, ignored);
    const stale = [...files].filter(([path, stats]) => !isSame(stats, now.files.get(path)));
    for (const [path] of stale) {
      rmSync(join(to, path));
      files.delete(path);
    }
    const fresh = [...now.files].filter(([path]) => !files.has(path));
    for (const [path, stats] of fresh) {
      mkdirSync(dirname(join(to, path)), { recursive: true });
      unlessGone(() => {
        copyFileSync(join(from, path), join(to, path), constants.COPYFILE_FICLONE);
        files.set(path, stats);
      });
    }
    // A log that grows all the time must not hold the backup up for ever.
    if (stale.length + fresh.length === 0 || pass === MAX_PASSES) return { files, leftOut: now.leftOut };
  }
}
