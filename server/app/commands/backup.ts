import { setTimeout as delay } from 'node:timers/promises';
import { Command, Option } from 'commander';
import type { BackupOutcome } from '../../../shared/contract/backup.ts';
import type { BackupOrder } from '../../operations/backup/back-up.ts';
import { failureOf } from '../../operations/backup/failure.ts';
import { askRelay } from '../../platform/relay/client.ts';
import { parseSettings, type Settings } from '../../platform/settings/parse.ts';
import { readContact } from '../../platform/storage/data-folder.ts';
import { attempt } from './announce.ts';
import { print } from './terminal.ts';

const POLL_MS = 1000;

async function backUpHere(settings: Settings, order: BackupOrder): Promise<BackupOutcome> {
  const { backUp } = await import('../../operations/backup/back-up.ts');
  const outcome = await backUp(settings, order).catch(failureOf);
  // The outcome goes to the relay that owns this data, and not to one that EARSHOT_URL may name.
  const own = { ...settings, EARSHOT_URL: undefined };
  if (readContact(settings.EARSHOT_DATA_DIR)) {
    await attempt('tell the relay', () => askRelay(own, 'POST /api/backup/outcomes', { body: outcome }));
  }
  return outcome;
}

async function askForBackup(settings: Settings): Promise<BackupOutcome> {
  const started = await askRelay(settings, 'POST /api/backup');
  let status = started;
  while (status.running) {
    await delay(POLL_MS);
    status = await askRelay(settings, 'GET /api/backup');
  }
  if (status.last && status.last.at !== started.last?.at) return status.last;
  throw new Error('The relay restarted before its backup ended.');
}

async function backUpElsewhere(settings: Settings): Promise<BackupOutcome> {
  if (settings.EARSHOT_URL || !settings.EARSHOT_CODESPACE) return askForBackup(settings);
  const { withCodespaceRelay } = await import('../../operations/hosting/deploy.ts');
  return withCodespaceRelay(settings, settings.EARSHOT_CODESPACE, print, (url) =>
    askForBackup({ ...settings, EARSHOT_URL: url }),
  );
}

export const backupCommand = new Command('backup')
  .description('Save the database, the keys and the corpus, while the relay goes on serving')
  .option('-o, --out <file>', 'write the backup to this file, a gzipped tar')
  .option('--upload', 'upload it to the Releases of EARSHOT_BACKUP_REPO, then remove old ones there')
  .option('--corpus <folder>', 'take this corpus folder in place of the embedded one')
  .addOption(
    new Option(
      '--remote',
      'have the relay at EARSHOT_URL, or else in EARSHOT_CODESPACE, upload its own backup',
    ).conflicts(['out', 'upload', 'corpus']),
  )
  .action(async ({ remote, ...order }: BackupOrder & { remote?: true }) => {
    if (!remote && !order.out && !order.upload)
      throw new Error('Say where the backup goes: --out FILE, --upload or both.');
    const settings = parseSettings();
    const { ok, summary } = await (remote ? backUpElsewhere(settings) : backUpHere(settings, order));
    if (!ok) throw new Error(summary);
    print(summary);
  });
