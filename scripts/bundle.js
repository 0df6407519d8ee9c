// How the relay and the app are bundled.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { pathsUnder, root } from './run.js';

/** Prints what is wrong with the source and rejects, in which case `folder` keeps its last build. */
export async function bundleRelay(folder, options = {}) {
  const workers = pathsUnder('server').filter((file) => file.endsWith('.worker.ts'));
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ['server/app/main.ts', ...workers].map((file) => ({ in: file, out: basename(file, '.ts') })),
    outdir: folder,
    write: false,
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    target: 'node20',
    format: 'esm',
    logLevel: 'warning',
    ...options,
  });
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const { path, contents } of outputFiles) writeFileSync(path, contents);
}

export async function bundleApp() {
  // Test runners set NODE_ENV, which would otherwise give React's development build.
  process.env.NODE_ENV = 'production';
  const vite = await import('vite');
  await vite.build({ configFile: `${root}vite.config.ts`, logLevel: 'error' });
}
