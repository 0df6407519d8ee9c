// How the relay and the app are bundled.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { pathsUnder, root } from './run.js';
import { buildSpeechModel } from './speech/build.js';

/** Every start loads these, and they are hundreds of small files, which load faster as one. */
const BUNDLED_PACKAGES = /^(chardet|commander|compression|entities|express|htmlparser2|pino|prom-client|zod)(\/|$)/;

const leaveOutPackages = (isBundled) => ({
  name: 'leave-out-packages',
  setup(bundler) {
    bundler.onResolve({ filter: /^[@a-z]/ }, ({ path, importer, kind }) => {
      if (kind === 'entry-point' || !importer.startsWith(root) || importer.startsWith(join(root, 'node_modules')))
        return undefined;
      // From bundled CommonJS, `import()` would give only the default export.
      return isBundled(path) && kind !== 'dynamic-import' ? undefined : { path, external: true };
    });
  },
});

/** Prints what is wrong with the source and rejects, in which case `folder` keeps its last build. */
export async function bundleRelay(folder, { forDevelopment = false } = {}) {
  await buildSpeechModel(join(folder, '../speech'));
  const workers = pathsUnder('server').filter((file) => file.endsWith('.worker.ts'));
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ['server/app/main.ts', ...workers].map((file) => ({ in: file, out: basename(file, '.ts') })),
    outdir: folder,
    write: false,
    bundle: true,
    splitting: true,
    platform: 'node',
    target: 'node20',
    format: 'esm',
    logLevel: 'warning',
    sourcemap: forDevelopment,
    sourcesContent: false,
    // In development each edit would pay for bundling them.
    plugins: [leaveOutPackages((name) => !forDevelopment && BUNDLED_PACKAGES.test(name))],
    // Bundled CommonJS requires Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
    },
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
