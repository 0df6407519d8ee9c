import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig, type TestUserConfig } from 'vitest/config';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** A test file that does one of these things changes modules or globals for good, so it gets a process to itself. */
const LEAVES_TRACES = /vi\.(mock|doMock|stubGlobal)\(|fake-indexeddb/;
/** So does one with a time limit of its own: those files start first, and it would otherwise hold up the run's end. */
const IS_LONG = /\{ timeout: \d+_000 \}/;

function testOptions(): TestUserConfig {
  const files = readdirSync(here('tests'), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.test.ts'))
    .map((file) => `tests/${file.replaceAll('\\', '/')}`);
  const alone = files.filter((file) =>
    [LEAVES_TRACES, IS_LONG].some((sign) => sign.test(readFileSync(here(file), 'utf8'))),
  );
  const each = {
    root: here('.'),
    setupFiles: 'tests/support/each-test.ts',
    // Generous, because no test measures time: a slow machine must only be slow.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 60_000 } },
  };
  return {
    root: here('.'),
    globalSetup: 'tests/support/build-relay.ts',
    projects: [
      { cacheDir: here('.dev/vite'), test: { ...each, name: 'alone', include: alone } },
      // Loading the relay's source takes longer than most files' tests, so the others share their processes.
      {
        cacheDir: here('.dev/vite'),
        test: { ...each, name: 'shared', include: ['tests/**/*.test.ts'], exclude: alone, isolate: false },
      },
    ],
    // One more than the cores, since tests also wait.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    reporters: ['default', 'junit'],
    outputFile: { junit: 'reports/vitest.xml' },
    coverage: { include: ['server/**', 'shared/**'], reporter: ['json-summary'], reportsDirectory: 'reports/coverage' },
  };
}

export default defineConfig({
  root: here('client'),
  publicDir: here('public'),
  cacheDir: here('.dev/vite'),
  build: {
    outDir: here('dist/client'),
    emptyOutDir: true,
    reportCompressedSize: false,
    assetsInlineLimit: 0,
    // The page preloads no module itself, and Vite's loader has its own fallback for the lazy screens.
    modulePreload: { polyfill: false },
  },
  worker: { format: 'es' },
  plugins: [
    react(),
    VitePWA({
      strategies: 'injectManifest',
      srcDir: 'service-worker',
      filename: 'service-worker.ts',
      injectRegister: false,
      // Behind a sign-in proxy the manifest needs the proxy's cookie.
      useCredentials: true,
      injectManifest: { globPatterns: ['**/*.{js,css,html,svg,png}'], rollupFormat: 'iife' },
      manifest: {
        id: '/',
        name: 'Earshot',
        short_name: 'Earshot',
        description: 'Your podcasts as a knowledge graph in your pocket',
        start_url: '/',
        display: 'standalone',
        background_color: '#f6f5f2',
        theme_color: '#f6f5f2',
        icons: [
          { src: '/icon-192.png', sizes: '192x192', type: 'image/png' },
          { src: '/icon-512.png', sizes: '512x512', type: 'image/png' },
          { src: '/icon-maskable.png', sizes: '512x512', type: 'image/png', purpose: 'maskable' },
        ],
        share_target: {
          action: '/add',
          method: 'GET',
          enctype: 'application/x-www-form-urlencoded',
          params: { title: 'title', text: 'text', url: 'url' },
        },
        protocol_handlers: [{ protocol: 'web+verso', url: '/open?address=%s' }],
      },
    }),
  ],
  test: process.env.VITEST ? testOptions() : undefined,
});
