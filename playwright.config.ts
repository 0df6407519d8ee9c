import { availableParallelism } from 'node:os';
import { defineConfig } from '@playwright/test';
import { launchOptions, lightLaunchOptions, PHONE } from './tests/support/chromium.ts';

/** These show notifications or install the app. */
const NEED_WHOLE_BROWSER = ['**/main-job.spec.ts', '**/alerts.spec.ts', '**/install.spec.ts'];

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
  use: { ...PHONE, actionTimeout: 45_000 },
  projects: [
    { name: 'chromium', testMatch: NEED_WHOLE_BROWSER, use: { launchOptions } },
    { name: 'headless-shell', testIgnore: NEED_WHOLE_BROWSER, use: { launchOptions: lightLaunchOptions } },
  ],
});
