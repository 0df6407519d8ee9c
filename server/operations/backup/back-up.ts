// One backup from start to end, for the command and for the relay alike.
import { mkdirSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { BackupOutcome } from '../../../shared/contract/backup.ts';
import { messageOf, Problem } from '../../../shared/platform/problem.ts';
import { bytes, count } from '../../../shared/platform/text/format.ts';
import type { Settings } from '../../platform/settings/parse.ts';
import { cacheFolder, lockFolder } from '../../platform/storage/data-folder.ts';
import { readArchive } from './read-archive.ts';
import { backupRepoOf, pruneBackups, requirePrivate, uploadBackup } from './releases.ts';
import { requireSource, writeSnapshot } from './snapshot.ts';
import { isRestoreUnfinished } from './swap.ts';

export interface BackupOrder {
  out?: string;
  upload?: boolean;
  corpus?: string;
}

function lockWorkFolder(folder: string): () => void {
  try {
    return lockFolder(folder);
  } catch (error) {
    if (!(error instanceof Problem) || error.code !== 'data-folder-in-use') throw error;
    throw new Problem('backup-running', 'Another backup of this data is running. Wait for it to end.');
  }
}

/** The archive is renamed into place, which must not replace a link or a device. */
function fileFor(out: string): string {
  const existing = statSync(out, { throwIfNoEntry: false });
  if (out.endsWith('/') || existing?.isFile() === false) {
    throw new Problem('bad-out', `${out} is not a file. Name one, such as earshot.tar.gz.`);
  }
  mkdirSync(dirname(out), { recursive: true });
  return existing ? realpathSync(out) : out;
}

export async function backUp(settings: Settings, { out: named, upload, corpus }: BackupOrder): Promise<BackupOutcome> {
  const source = { dataDir: settings.EARSHOT_DATA_DIR, corpus: corpus ?? settings.EARSHOT_BACKUP_CORPUS };
  if (isRestoreUnfinished(source.dataDir)) {
    throw new Problem('restore-unfinished', 'A restore was interrupted. Start the relay, which finishes it.');
  }
  requireSource(source);
  const out = named && fileFor(named);
  const backupRepo = upload ? backupRepoOf(settings) : null;
  if (backupRepo) await requirePrivate(backupRepo);

  const work = join(cacheFolder(source.dataDir), 'backup');
  const unlock = lockWorkFolder(work);
  const staging = join(work, 'staging');
  // An earlier file of the same name stays whole until the new one is complete.
  const partial = out ? `${out}.partial` : join(work, 'backup.tar.gz');
  const tidy = (): void => [staging, partial].forEach((path) => rmSync(path, { recursive: true, force: true }));
  try {
    tidy();
    mkdirSync(staging);
    const { manifest, leftOut } = await writeSnapshot(source, staging, partial);
    await readArchive(partial);
    const what = `${count(manifest.files.length, 'file')} (${bytes(statSync(partial).size)})`;
    const notes = [`Saved ${what} to ${[named, backupRepo?.repo].filter(Boolean).join(' and ')}.`];
    if (leftOut.length > 0)
      notes.push(
        `Left out ${count(leftOut.length, 'link or special file', 'links or special files')}, such as ${leftOut[0]}.`,
      );
    if (out) renameSync(partial, out);
    if (!backupRepo) return { ok: true, summary: notes.join(' '), link: null };

    const release = await uploadBackup(backupRepo, out ?? partial, manifest, settings.EARSHOT_BACKUP_PART_BYTES);
    try {
      const pruned = await pruneBackups(backupRepo, release.id);
      if (pruned > 0) notes.push(`Removed ${count(pruned, 'older backup')}.`);
    } catch (error) {
      notes.push(`Older backups could not be removed. ${messageOf(error)}`);
    }
    return { ok: true, summary: notes.join(' '), link: release.html_url };
  } finally {
    tidy();
    unlock();
  }
}
