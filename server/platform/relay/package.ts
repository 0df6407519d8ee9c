// The installed package: its version, its built app and its built workers.
import { existsSync, readFileSync } from 'node:fs';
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
