// Checks of this machine and its data folder. They change nothing.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname } from 'node:path';
import type { Finding } from '../../../shared/contract/hosting.ts';
import { bytes } from '../../../shared/platform/text/format.ts';
import { builtPath, VERSION } from '../../platform/relay/package.ts';
import type { Settings } from '../../platform/settings/parse.ts';
import { databaseFile } from '../../platform/storage/data-folder.ts';
import { checkDatabase } from '../../platform/storage/soundness.ts';
import { bundledFile, speechModelOf } from '../../understanding/listening/model.ts';
import { isRestoreUnfinished } from '../backup/swap.ts';
import { check, fine, together, warning, type Verdict } from './check.ts';

const LOW_DISK_BYTES = 500e6;

const nearestExisting = (path: string): string => (existsSync(path) ? path : nearestExisting(dirname(path)));

function inspectFolder(folder: string): Verdict {
  const nearest = nearestExisting(folder);
  if (!statSync(nearest).isDirectory()) throw new Error(`${nearest} is not a folder`);
  accessSync(nearest, constants.W_OK);
  if (nearest !== folder) return fine(`${folder} will be made at the first start.`);
  if (isRestoreUnfinished(folder)) return warning('A restore was interrupted.', 'Start the relay, which finishes it.');
  const isOpen = process.platform !== 'win32' && (statSync(folder).mode & 0o044) !== 0;
  return isOpen ? warning(`Other users can read ${folder}, which holds keys.`, 'Run chmod 700 on it.') : fine(folder);
}

function inspectDisk(folder: string): Verdict {
  const { bavail, bsize } = statfsSync(nearestExisting(folder));
  const free = `${bytes(bavail * bsize)} free.`;
  return bavail * bsize < LOW_DISK_BYTES
    ? warning(`Only ${free}`, 'Free some space: jobs and backups need it.')
    : fine(free);
}

async function inspectListening({ EARSHOT_LISTEN_MODEL: folder }: Settings): Promise<Verdict> {
  const { name } = speechModelOf(folder);
  if (!existsSync(bundledFile('tokens.txt'))) throw new Error('The speech model is not built');
  const ffmpeg = await once(spawn('ffmpeg', ['-version'], { stdio: 'ignore' }), 'exit').catch(() => null);
  return fine(
    `${name} listens to ${ffmpeg ? 'MP3, and to other formats through ffmpeg' : 'MP3. Other formats need ffmpeg'}.`,
  );
}

export function checkMachine(settings: Settings): Promise<Finding[]> {
  const folder = settings.EARSHOT_DATA_DIR;
  const file = databaseFile(folder);
  return together([
    check('Program', 'Run "npm run build", or install Earshot again.', () => {
      if (!existsSync(builtPath('client', 'index.html'))) throw new Error('The app is not built');
      return fine(`Earshot ${VERSION} on Node.js ${process.versions.node}.`);
    }),
    check('Listening', 'Correct or unset EARSHOT_LISTEN_MODEL, or else install Earshot again.', () =>
      settings.EARSHOT_STACK_URL ? null : inspectListening(settings),
    ),
    check('Data folder', 'Set EARSHOT_DATA_DIR to a folder that you can write to.', () => inspectFolder(folder)),
    check('Disk', 'Check that its disk is mounted.', () => inspectDisk(folder)),
    check('Database', 'If it is damaged, stop the relay and run "earshot restore --force" with a backup.', () => {
      if (!existsSync(file)) return null;
      checkDatabase(file);
      return fine('It is sound.');
    }),
  ]);
}

/** Checks whether a relay could listen, for when none is running. */
export function checkPort({ EARSHOT_HOST: host, EARSHOT_PORT: port }: Settings): Promise<Finding[]> {
  return check('Relay', 'Stop what is using the port, or change EARSHOT_HOST or EARSHOT_PORT.', async () => {
    const server = createServer().listen(port, host);
    await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
      throw new Error(`It is not running, and cannot listen on ${host}:${port} (${error.code})`);
    });
    await once(server.close(), 'close');
    return warning('It is not running.', 'Start it with "earshot serve", and run this again for the rest.');
  });
}
