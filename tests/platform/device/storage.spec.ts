// A phone on a bad day: no live stream, no room, a dying database, two tabs, an old build.
import type { Page } from '@playwright/test';
import { expect, installed, pair, tab, test } from '../../support/browser.ts';
import { startPublisher } from '../../support/publisher.ts';

const episode = (page: Page, title: RegExp) => page.getByRole('main').getByText(title).first();

const storedEpisodes = (page: Page) =>
  page.evaluate(
    () =>
      new Promise<number>((resolve) => {
        const opening = indexedDB.open('earshot');
        opening.onsuccess = () => {
          const counting = opening.result.transaction('episodes').objectStore('episodes').count();
          counting.onsuccess = () => (opening.result.close(), resolve(counting.result));
        };
      }),
  );

/** Makes IndexedDB throw `name` from now on, as a browser does. `mend` is left on the window. */
const breakStorage = (page: Page, name: string, scope: 'writes' | 'this connection' | 'every connection') =>
  page.evaluate(
    ([name, scope]) => {
      const [owner, method] =
        scope === 'writes' ? [IDBObjectStore.prototype, 'put'] : [IDBTransaction.prototype, 'objectStore'];
      const real = owner[method];
      const connections = new Set();
      owner[method] = function (...values) {
        const [first] = connections.add(this.db);
        if (scope === 'this connection' && this.db !== first) return real.apply(this, values);
        throw new DOMException('Broken by the test', name);
      };
      Object.assign(window, { mend: () => (owner[method] = real) });
    },
    [name, scope],
  );

test('with no live stream it polls, and a full quota is said, loses nothing and passes', async ({ page, relay }) => {
  const publisher = await startPublisher();
  await page.route('**/api/live', (route) => route.abort());
  await relay.runJob(publisher.publish(1));
  await pair(page, relay);
  await tab(page, 'Library').click();
  await expect(episode(page, /Tidal energy with/)).toBeVisible();

  await breakStorage(page, 'QuotaExceededError', 'writes');
  await relay.runJob(publisher.publish(2));
  await expect(page.getByText('storage is full')).toBeVisible();
  await expect(episode(page, /Tidal energy with/)).toBeVisible();

  await page.evaluate('void mend()');
  await expect(episode(page, /Soil health with/)).toBeVisible();
  await expect(page.getByText('storage is full')).toBeHidden();
});

test('a lost database connection is reopened, and failing that the app carries on in memory', async ({
  page,
  relay,
}) => {
  const publisher = await startPublisher();
  await pair(page, relay);
  await tab(page, 'Library').click();
  await breakStorage(page, 'UnknownError', 'this connection');
  await relay.runJob(publisher.publish(1));
  await expect(episode(page, /Tidal energy with/)).toBeVisible();
  expect(await storedEpisodes(page)).toBe(1);

  await breakStorage(page, 'UnknownError', 'every connection');
  await relay.runJob(publisher.publish(2));
  await expect(page.getByText('storage stopped working')).toBeVisible();
  await expect(episode(page, /Soil health with/)).toBeVisible();
});

test('being revoked erases the copy in every tab, and so does signing out', async ({ page, context, relay }) => {
  await relay.runJob((await startPublisher()).publish(2));
  await pair(page, relay);
  await installed(page);
  const second = await context.newPage();
  await second.goto(`${relay.url}/library`);
  await expect(episode(second, /Soil health with/)).toBeVisible();

  const [device] = await relay.list('/api/devices');
  await relay.api('DELETE', `/api/devices/${device.id}`);
  for (const each of [page, second]) await expect(each.getByLabel('Pairing code')).toBeVisible();
  expect(await storedEpisodes(page)).toBe(0);
  await second.close();

  await pair(page, relay, 'viewer');
  await expect.poll(() => storedEpisodes(page)).toBe(2);
  await expect(page.getByRole('textbox')).toHaveCount(0);
  await page.goto(`${relay.url}/settings/devices`);
  page.once('dialog', (dialog) => void dialog.accept());
  await page.getByRole('button', { name: 'Sign out' }).click();
  await expect(page.getByLabel('Pairing code')).toBeVisible();
  expect([await storedEpisodes(page), await relay.list('/api/devices')]).toEqual([0, []]);
});

test("last week's build goes on with a database that a newer one has upgraded, and leaves its additions", async ({
  page,
  relay,
}) => {
  const publisher = await startPublisher();
  await pair(page, relay);
  await installed(page);
  const addedTable = (upgrade: boolean) =>
    page.evaluate(
      (upgrade) =>
        new Promise((resolve) => {
          const opening = indexedDB.open('earshot', upgrade ? 990 : undefined);
          opening.onupgradeneeded = () => opening.result.createObjectStore('playlists');
          opening.onsuccess = () => (
            resolve(opening.result.objectStoreNames.contains('playlists')),
            opening.result.close()
          );
        }),
      upgrade,
    );
  await addedTable(true);
  await relay.runJob(publisher.publish(1));
  await page.goto(`${relay.url}/library`);
  await expect(episode(page, /Tidal energy with/)).toBeVisible();
  expect(await addedTable(false)).toBe(true);
});
