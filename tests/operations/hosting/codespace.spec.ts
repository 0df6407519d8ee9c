import type { Page } from '@playwright/test';
import { expect, installed, pair, releaseServiceWorker, test } from '../../support/browser.ts';
import { spawnRelay, type TestRelay } from '../../support/relay.ts';
import { LOGIN_TEXT, serveCodespaceProxy } from './codespace-proxy.ts';

async function signInAndPair(page: Page, url: string, relay: TestRelay) {
  await page.goto(`${url}/auth/postback/tunnel?rd=/api/health`);
  await pair(page, { url, api: relay.api });
}

const cachedLoginPages = (page: Page) =>
  page.evaluate(async (login) => {
    const stores = await Promise.all((await caches.keys()).map((name) => caches.open(name)));
    const replies = (await Promise.all(stores.map((store) => store.matchAll()))).flat();
    return (await Promise.all(replies.map((reply) => reply.text()))).filter((text) => text.includes(login)).length;
  }, LOGIN_TEXT);

test('behind the proxy the app pairs, asks for a new sign-in and gets it, and links to waking', async ({ page }) => {
  const relay = await spawnRelay({ CODESPACE_NAME: 'fuzzy-robot' });
  const proxy = await serveCodespaceProxy(relay.url);
  await signInAndPair(page, proxy.url, relay);
  await installed(page);
  const cookie = (await page.context().cookies()).map(({ name, value }) => `${name}=${value}`).join('; ');
  const postFrom = async (origin: string) =>
    (await fetch(`${proxy.url}/api/pairings`, { method: 'POST', headers: { cookie, origin } })).status;
  expect([await postFrom(proxy.url), await postFrom('https://other.test')]).toEqual([201, 403]);

  proxy.expire();
  await page.goto(`${proxy.url}/settings`);
  await expect(page.getByText('Your sign-in has run out')).toBeVisible();
  await page.getByRole('link', { name: 'Sign in again' }).click();
  await page.getByRole('link', { name: LOGIN_TEXT }).click();
  await expect(page).toHaveURL(`${proxy.url}/`);
  await page.goto(`${proxy.url}/settings/hosting`);
  await expect(page.getByText('It runs in a codespace')).toBeVisible();
  await expect(page.getByText('Your sign-in has run out')).toBeHidden();

  proxy.asleep = true;
  await page.goto(`${proxy.url}/settings`);
  await expect(page.getByText('The codespace seems to be asleep')).toBeVisible();
  await expect(page.getByRole('link', { name: 'Wake it' })).toHaveAttribute('href', 'https://fuzzy-robot.github.dev');
  expect(await cachedLoginPages(page)).toBe(0);
});

test('a login page that answers for the app or a cover is never cached', async ({ page, relay }) => {
  const proxy = await serveCodespaceProxy(relay.url);
  await page.addInitScript(() => {
    const register = navigator.serviceWorker.register.bind(navigator.serviceWorker);
    navigator.serviceWorker.register = async (...call) => {
      const registration = await register(...call);
      const worker = registration.installing;
      worker?.addEventListener('statechange', () => (document.documentElement.dataset.worker = worker.state));
      return registration;
    };
  });
  proxy.showsLoginTo = ({ url }) => url.pathname === '/index.html';
  await signInAndPair(page, proxy.url, relay);
  await releaseServiceWorker(page);
  await expect(page.locator('html')).toHaveAttribute('data-worker', 'redundant');
  expect(await cachedLoginPages(page)).toBe(0);

  proxy.showsLoginTo = ({ url }) => url.pathname.startsWith('/api/covers/');
  await page.reload();
  await installed(page);
  const cover = () => page.evaluate(async () => (await fetch('/api/covers/show')).text());
  await cover();
  expect(proxy.requests.map(({ url }) => url.pathname)).toContain('/api/covers/show');
  proxy.showsLoginTo = () => false;
  expect(await cover()).not.toContain(LOGIN_TEXT);
  expect(await cachedLoginPages(page)).toBe(0);
});
