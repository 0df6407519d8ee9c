import { availableParallelism } from 'node:os';
import { defineConfig } from '@playwright/test';
import { launchOptions, PHONE } from './tests/support/chromium.ts';

export default defineConfig({
  testDir: 'tests',
  testMatch: '**/*.spec.ts',
  // Generous, because no test measures time: a slow machine must only be slow.
  timeout: 240_000,
  expect: { timeout: 45_000 },
  fullyParallel: true,
  // One more than the cores, since tests also wait.
  workers: Math.min(availableParallelism() + 1, 6),
  // A test that needed a retry is reported as flaky, which the test metrics count.
  retries: process.env.CI ? 2 : 0,
  forbidOnly: Boolean(process.env.CI),
  reporter: [['list'], ['junit', { outputFile: 'reports/playwright.xml', includeRetries: true }]],
  use: { ...PHONE, launchOptions, actionTimeout: 45_000 },
});
