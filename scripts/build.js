// Builds the relay into dist/server and the app into dist/client. `node scripts/build.js server` builds only the relay.
import { readdirSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { root } from './run.js';

async function buildRelay() {
  const workers = readdirSync(`${root}server`, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.worker.ts'),
  );
  rmSync(`${root}dist/server`, { recursive: true, force: true });
  await build({
    absWorkingDir: root,
    entryPoints: ['app/main.ts', ...workers].map((file) => ({ in: `server/${file}`, out: basename(file, '.ts') })),
    outdir: 'dist/server',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    format: 'esm',
    logLevel: 'warning',
  });
}

async function buildApp() {
  // Test runners set NODE_ENV, which would otherwise give React's development build.
  process.env.NODE_ENV = 'production';
  const vite = await import('vite');
  await vite.build({ configFile: `${root}vite.config.ts`, logLevel: 'error' });
}

console.error('Building the relay…');
await buildRelay();
if (process.argv[2] !== 'server') {
  console.error('Building the app…');
  await buildApp();
}
