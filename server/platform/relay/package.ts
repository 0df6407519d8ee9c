// The installed package: its version, its built app and its built workers.
import { fork, type ChildProcess } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { constants, getPriority, setPriority } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';

function findRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) ? folder : findRoot(dirname(folder));
}

const root = findRoot(dirname(fileURLToPath(import.meta.url)));

export const VERSION = (JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as { version: string }).version;

export const builtPath = (...parts: string[]): string => join(root, 'dist', ...parts);

/** Starts the thread built from the file `<name>.worker.ts`, wherever under `server` it lies. */
export function startWorker(name: string, options?: WorkerOptions): Worker {
  return new Worker(builtPath('server', `${name}.worker.js`), { execArgv: [], ...options });
}

/** Lets other work go first. At the very lowest priority a process would all but stop on a busy machine. */
export function lowerPriority(child: ChildProcess): ChildProcess {
  try {
    if (child.pid) setPriority(child.pid, Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  } catch {
    // It has ended already, or the system keeps priorities to itself.
  }
  return child;
}

/** Starts `<name>.worker.ts` as a process of low priority. It gets none of the settings, since some are secrets. */
export function startProcess(name: string, execArgv: string[], variables: Record<string, string>): ChildProcess {
  const inherited = Object.entries(process.env).filter(([key]) => !key.startsWith('EARSHOT_'));
  const env = { ...Object.fromEntries(inherited), ...variables };
  const file = builtPath('server', `${name}.worker.js`);
  return lowerPriority(fork(file, { execArgv, env, stdio: ['ignore', 'ignore', 'pipe', 'ipc'] }));
}
