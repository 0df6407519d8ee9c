// Fixtures for browser tests: a real relay, and a page that fails its test on an uncaught error or a policy violation.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { AxeBuilder } from '@axe-core/playwright';
import { expect, test as base, type Page } from '@playwright/test';
import { cleanUp } from './clean-up.ts';
import { spawnRelay, type TestRelay } from './relay.ts';

export { expect };

/** Storing the whole app takes a quarter of a short test's time, so the first install waits for `installed`. */
const HOLD_SERVICE_WORKER = `if (navigator.serviceWorker) {
  const workers = navigator.serviceWorker;
  const register = workers.register.bind(workers);
  const wanted = new Promise((resolve) => (window.releaseServiceWorker = resolve));
  workers.register = async (...call) => {
    if (!(await workers.getRegistration())) await wanted;
    return register(...call);
  };
}`;

export const test = base.extend<{ relay: TestRelay; tidy: void }>({
  tidy: [
    async ({ context }, use) => {
      const faults: string[] = [];
      context.on('weberror', (error) => faults.push(String(error.error().stack)));
      context.on('console', (message) => {
        if (message.text().includes('Content Security Policy')) faults.push(message.text());
      });
      await context.addInitScript(HOLD_SERVICE_WORKER);
      await use();
      const seen = [...faults];
      await cleanUp();
      expect(seen).toEqual([]);
    },
    { auto: true },
  ],
  relay: async ({}, use) => use(await spawnRelay()),
});

/** Pairs the page, and waits until its first sync is stored. */
export async function pair(page: Page, relay: Pick<TestRelay, 'url' | 'api'>, role = 'operator') {
  const { code } = await relay.api('POST', '/api/pairings', { role });
  await page.goto(`${relay.url}/pair#${code}`);
  await expect(page.locator('[data-synced]')).toBeAttached();
}

export const releaseServiceWorker = (page: Page) => page.evaluate('window.releaseServiceWorker?.()');

/** Lets the service worker install, and waits until the app would start with no network. */
export async function installed(page: Page) {
  await expect
    .poll(async () => {
      await releaseServiceWorker(page);
      return page.evaluate(() => navigator.serviceWorker.controller?.state);
    })
    .toBe('activated');
}

export const tab = (page: Page, name: string) =>
  page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name });

export const subjectSheet = (page: Page) => page.getByRole('complementary', { name: 'Details' });

const AXE = readFileSync(
  createRequire(import.meta.resolve('@axe-core/playwright')).resolve('axe-core/axe.min.js'),
  'utf8',
);

/**
 * Left to itself the builder sends axe to the page at every check, and to a second page that it opens for the purpose.
 * Legacy mode needs no second page, and misses only frames of other origins, of which the app has none.
 */
async function runAxe(page: Page) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(AXE);
  return new AxeBuilder({ page, axeSource: ';' })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
}

/** What is wrong with the screen as it stands: serious axe findings, controls under 44 px, and sideways scrolling. */
export async function screenFaults(page: Page) {
  const { violations } = await runAxe(page);
  const serious = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 160)}`));
  const layout = await page.evaluate(() => {
    const controls = document.querySelectorAll<HTMLElement>('a[href], button, input, select, textarea, summary');
    const small = [...controls].filter((control) => {
      // A link inside a sentence is as tall as its line, and a checkbox is as big as its label.
      const { width, height } = (control.closest('label') ?? control).getBoundingClientRect();
      const exempt = getComputedStyle(control).display === 'inline' || !control.checkVisibility() || width <= 1;
      return !exempt && Math.min(width, height) < 43.5;
    });
    const { scrollWidth, clientWidth } = document.documentElement;
    return [
      ...small.map((control) => `under 44 px: ${control.outerHTML.slice(0, 160)}`),
      ...(scrollWidth > clientWidth ? [`scrolls sideways: ${scrollWidth} px`] : []),
    ];
  });
  return [...serious, ...layout];
}
