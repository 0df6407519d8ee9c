import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { VitePWA } from 'vite-plugin-pwa';
import { defineConfig } from 'vitest/config';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  root: here('client'),
  publicDir: here('public'),
  cacheDir: here('.dev/vite'),
  build: { outDir: here('dist/client'), emptyOutDir: true, reportCompressedSize: false, assetsInlineLimit: 0 },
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
  test: {
    root: here('.'),
    include: ['tests/**/*.test.ts'],
    globalSetup: 'tests/support/build-relay.ts',
    setupFiles: 'tests/support/each-test.ts',
    // Generous, because no test measures time: a slow machine must only be slow.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
    maxWorkers: 2,
    // As for the browser tests. The report marks a test that needed one.
    retry: process.env.CI ? 2 : 0,
    reporters: ['default', 'junit'],
    outputFile: { junit: 'reports/vitest.xml' },
    coverage: { include: ['server/**', 'shared/**'], reporter: ['json-summary'], reportsDirectory: 'reports/coverage' },
  },
});
