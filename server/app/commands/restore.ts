import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { bytes, count } from '../../../shared/platform/text/format.ts';
import { parseSettings, type Settings } from '../../platform/settings/parse.ts';
import { print } from './terminal.ts';

interface Options {
  force?: true;
  corpus?: string;
  release?: string;
  list?: true;
  check?: true;
}

async function restoreFile(settings: Settings, file: string, { force, corpus, check }: Options): Promise<void> {
  if (check) {
    const { readArchive } = await import('../../operations/backup/read-archive.ts');
    const { files, createdAt } = await readArchive(file);
    return print(`The backup of ${createdAt} is sound: ${count(files.length, 'file')} match their checksums.`);
  }
  const { restore } = await import('../../operations/backup/restore.ts');
  const dataDir = settings.EARSHOT_DATA_DIR;
  const { manifest, aside } = await restore(file, { dataDir, corpus, force: Boolean(force) });
  print(`Restored ${count(manifest.files.length, 'file')} from the backup of ${manifest.createdAt} into ${dataDir}.`);
  if (aside) print(`What it replaced is in ${aside}. Delete that once you are satisfied.`);
}

async function restoreRelease(settings: Settings, options: Options): Promise<void> {
  if (!settings.EARSHOT_BACKUP_REPO)
    throw new Error('Name a backup file, or set EARSHOT_BACKUP_REPO to take its newest.');
  const { downloadBackup, listBackups, backupRepoOf } = await import('../../operations/backup/releases.ts');
  const backupRepo = backupRepoOf(settings);
  if (options.list) {
    const backups = (await listBackups(backupRepo)).filter(({ draft }) => !draft);
    for (const { tag_name, assets } of backups)
      print(`${tag_name}  ${bytes(assets.reduce((sum, { size }) => sum + size, 0))}`);
    if (backups.length === 0) print(`${backupRepo.repo} has no backup.`);
    return;
  }
  const folder = mkdtempSync(join(tmpdir(), 'earshot-restore-'));
  try {
    const file = join(folder, 'backup.tar.gz');
    print(`Downloaded ${await downloadBackup(backupRepo, file, options.release)}.`);
    await restoreFile(settings, file, options);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const restoreCommand = new Command('restore')
  .description('Verify a backup, then put it in the data folder; stop the relay first')
  .argument('[file]', 'a backup file (default: the newest release in EARSHOT_BACKUP_REPO that this version can read)')
  .option('--force', 'replace the data that is there, which is moved aside and not deleted')
  .option('--corpus <folder>', 'put the corpus here, and not in the data folder')
  .option('--release <tag>', 'take this release and not the newest')
  .option('--list', 'list the releases, and restore nothing')
  .option('--check', 'verify the backup, and restore nothing')
  .action(async (file: string | undefined, options: Options) => {
    if (file && (options.release || options.list)) throw new Error('--release and --list do not go with a file.');
    const settings = parseSettings();
    await (file ? restoreFile(settings, file, options) : restoreRelease(settings, options));
  });
