import { request as forward } from 'node:http';
import { chromium, devices } from '@playwright/test';
import { expect, installed, pair, test } from '../../support/browser.ts';
import { launchOptions } from '../../support/chromium.ts';
import { atEnd, temporaryFolder } from '../../support/clean-up.ts';
import { serve } from '../../support/loopback.ts';

test('the browser finds nothing against installing it', async ({ relay }) => {
  // An ordinary test context counts as incognito, where nothing can be installed.
  const profile = await chromium.launchPersistentContext(temporaryFolder(), launchOptions);
  atEnd(() => profile.close());
  const page = await profile.newPage();
  await pair(page, relay);
  await installed(page);
  const session = await profile.newCDPSession(page);
  await expect.poll(async () => (await session.send('Page.getInstallabilityErrors')).installabilityErrors).toEqual([]);
});

test('over plain http it works, and says what needs HTTPS and how to get it', async ({ page, relay }) => {
  await pair(page, { ...relay, url: relay.url.replace('127.0.0.1', 'relay.test') });
  await expect(page.getByRole('region', { name: 'Offline use and pushes need HTTPS' })).toContainText(
    'tailscale serve',
  );
});

test('an update waits to be asked for, and the open page keeps its screens until then', async ({ page, relay }) => {
  let build = 1;
  const front = await serve(async ({ method, url, headers, body }, response) => {
    if (url.pathname === '/service-worker.js') {
      const script = await (await fetch(relay.url + url.pathname)).text();
      return response.writeHead(200, { 'content-type': 'text/javascript' }).end(`${script}\n// build ${build}`);
    }
    const onward = forward(relay.url + url.pathname + url.search, { method, headers }, (reply) => {
      reply.pipe(response.writeHead(reply.statusCode!, reply.headers));
    });
    onward.on('error', () => response.destroy()).end(body);
  });
  await pair(page, { ...relay, url: front.url });
  await installed(page);

  build = 2;
  await page.evaluate("window.sameLoad = true; dispatchEvent(new Event('visibilitychange'))");
  await expect(page.getByText('A new version of Earshot is ready')).toBeVisible();
  await page.getByRole('link', { name: 'Settings' }).click();
  await expect(page.getByRole('heading', { name: 'This device' })).toBeVisible();
  expect(await page.evaluate('window.sameLoad')).toBe(true);

  await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Update' }).click()]);
  await expect(page.getByRole('heading', { name: 'This device' })).toBeVisible();
  await expect(page.getByText('A new version')).toBeHidden();
});

test.describe('on an iPhone', () => {
  test.use({ userAgent: devices['iPhone 15'].userAgent });

  test('Home says how to install, and gives a code that pairs the installed app', async ({ page, relay }) => {
    await pair(page, relay, 'viewer');
    await expect(page.getByText('Add to Home Screen').first()).toBeVisible();
    await page.getByRole('button', { name: 'Get a code for the app' }).click();
    const code = await page.locator('.pairing-code').innerText();
    expect(await relay.api('POST', '/api/session', { code })).toMatchObject({ role: 'viewer' });
  });
});
