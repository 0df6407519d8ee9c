// What the scripts beside this one share. They are plain JavaScript, since they run before anything is installed.
import '../bin/node-version.js';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Runs a program in the project's folder, and ends this process if it fails. */
export function run(program, args, environment = {}) {
  const { status, error } = spawnSync(program, args, {
    cwd: root,
    stdio: 'inherit',
    env: { ...process.env, ...environment },
    shell: process.platform === 'win32' && program.startsWith('np'),
  });
  if (error) console.error(`Cannot run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

/** The files and folders in one of the project's folders, as paths from the project's root. */
export const pathsUnder = (folder) =>
  readdirSync(root + folder, { recursive: true, encoding: 'utf8' }).map(
    (path) => `${folder}/${path.replaceAll('\\', '/')}`,
  );

const changedAt = (path) => (existsSync(root + path) ? statSync(root + path).mtimeMs : 0);

export function isStale(built, folders, files) {
  const builtAt = changedAt(built);
  // A folder's own time changes when a file leaves it.
  const sources = [...folders, ...folders.flatMap(pathsUnder), ...files, 'package-lock.json', 'scripts/bundle.js'];
  return sources.some((path) => changedAt(path) > builtAt);
}

export const isRelayStale = () =>
  isStale('dist/server/main.js', ['server', 'shared', 'scripts/speech'], []) || !existsSync(`${root}dist/speech`);

export const isAppStale = () =>
  isStale('dist/client/service-worker.js', ['client', 'shared', 'public'], ['vite.config.ts']);

export function installIfNeeded() {
  if (changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json')) return;
  console.log('Installing dependencies into node_modules (about a minute, once)…');
  // Every binary comes inside its package, so no install script has anything to do.
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--loglevel=error']);
}
