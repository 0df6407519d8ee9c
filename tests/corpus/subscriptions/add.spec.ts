import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { expect, installed, pair, screenFaults, tab, test } from '../../support/browser.ts';
import { startDirectory } from '../../support/directory.ts';
import { startPublisher } from '../../support/publisher.ts';
import { spawnRelay } from '../../support/relay.ts';
import { behindPassword, item, PNG, rss } from '../feeds/feed-xml.ts';

const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });

async function paste(page: Page, text: string) {
  await page.getByLabel('Podcast link or name').fill(text);
  await button(page, 'Add').click();
}

test('words lead through the directory to a preview, and a start leads to its job', async ({ page }) => {
  const site = await startPublisher();
  const title = '<img src=x onerror=alert(1)> Hours';
  const channel = `<title><![CDATA[${title}]]></title><itunes:image href="/cover"/>`;
  site.files
    .set('/cover', PNG)
    .set('/feed', rss([7, 6, 5, 4, 3, 2, 1].map((number) => item(number)).join(''), channel));
  const directory = await startDirectory([
    { collectionId: 1, collectionName: 'Garden Hours', feedUrl: `${site.url}/feed` },
  ]);
  const relay = await spawnRelay({ EARSHOT_DIRECTORY_URL: directory.url });
  await pair(page, relay);

  await paste(page, 'garden');
  await expect(page.getByText('That is not a link')).toBeVisible();
  expect(directory.requests).toEqual([]);
  await button(page, 'Search').click();
  await page.getByRole('link', { name: 'Garden Hours' }).click();
  const card = page.getByRole('region', { name: title });
  await expect(card).toContainText('7 episodes, no transcripts');
  await expect(card).toContainText('Free');
  await expect(card.locator('img')).toHaveJSProperty('naturalWidth', 1);
  await expect(button(page, 'Add 5 episodes')).toBeVisible();
  await expect.poll(() => screenFaults(page)).toEqual([]);

  await button(page, '1').click();
  await button(page, 'Add 1 episode').click();
  await expect(page).toHaveURL(/\/activity\/jobs\//);
  await expect.poll(() => relay.list('/api/episodes')).toMatchObject([{ guid: 'g7' }]);
  await page.goBack();
  await expect(page.getByRole('link', { name: 'Garden Hours' })).toBeVisible();
});

test('a shared private feed asks for its password, and a slow start leaves alone someone who moved on', async ({
  page,
  relay,
}) => {
  const site = await startPublisher();
  site.files.set('/feed', behindPassword('me:made!up#1', rss(item(1))));
  await pair(page, relay);
  await page.goto(
    `${relay.url}/add?${new URLSearchParams({ title: 'Garden Hours', text: `Try ${site.url}/feed?auth=opensesame` })}`,
  );
  await page.getByLabel('User name').fill('me');
  await page.getByLabel('Password').fill('made!up#1');
  await button(page, 'Open the feed').click();
  await expect(page.getByText('Private', { exact: true })).toBeVisible();
  await expect(page).toHaveURL(`${relay.url}/add`);
  await expect(page.locator('body')).not.toContainText('opensesame');

  const asked = site.timesAsked('/feed');
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  site.files.set('/feed', (_, response) => released.then(() => response.end(rss(item(1)))));
  await button(page, 'Add 1 episode').click();
  await expect.poll(() => site.timesAsked('/feed')).toBe(asked + 1);
  await tab(page, 'Home').click();
  const waiting = page.getByRole('list', { name: 'Waiting to be sent' });
  await expect(waiting).toBeVisible();
  release();
  await expect(waiting).toBeHidden();
  await expect.poll(() => relay.list('/api/episodes')).toHaveLength(1);
  await expect(page).toHaveURL(`${relay.url}/`);
});

test('with no relay, addresses still open, and a feed waits and then starts once', async ({ page, relay }) => {
  const feed = (await startPublisher()).publish(1);
  await pair(page, relay);
  await installed(page);
  await relay.stop();
  await paste(page, 'verso://settings/history');
  await expect(page).toHaveURL(/\/settings\/history$/);
  await page.goto(`${relay.url}/add?text=about:protocols`);
  await expect(page.getByRole('heading', { name: 'http: https:' })).toBeVisible();

  await page.goto(relay.url);
  await paste(page, feed);
  await button(page, 'Add when the relay is back').click();
  const waiting = page.getByRole('list', { name: 'Waiting to be sent' });
  await expect(waiting).toContainText('Add 5 episodes from 127.0.0.1');
  await relay.start();
  await page.reload();
  await expect.poll(() => relay.list('/api/episodes')).toHaveLength(1);
  await expect(waiting).toBeHidden();
  expect(await relay.list('/api/jobs')).toHaveLength(1);
});

test('an import gives a result for each entry, and a subscription is checked, paused, exported and removed', async ({
  page,
  relay,
}) => {
  const site = await startPublisher();
  const feed = site.publish(1);
  const opml = `<opml><body><outline text="Field Notes" xmlUrl="${feed}"/><outline text="Gone" xmlUrl="${site.url}/gone"/></body></opml>`;
  await pair(page, relay);
  await page.goto(`${relay.url}/settings/feeds`);
  await page
    .getByLabel('Import a file')
    .setInputFiles({ name: 'a.opml', mimeType: 'text/xml', buffer: Buffer.from(opml) });
  await button(page, 'Add 2 shows').click();
  const sheet = page.getByRole('dialog');
  await expect(sheet.getByRole('listitem')).toHaveText([/Field Notes.*Added/, /Gone.*404/]);
  await expect.poll(() => screenFaults(page)).toEqual([]);
  await button(page, 'Close').click();

  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toContain(`xmlUrl="${feed}"`);

  await button(page, /^Field Notes/).click();
  await button(page, 'Never').click();
  await expect.poll(() => relay.list('/api/feeds')).toMatchObject([{ adding: 'never' }]);
  site.publish(2);
  await button(page, 'Check now').click();
  await button(page, 'Add 1 new episode').click();
  await expect.poll(() => relay.list('/api/episodes')).toMatchObject([{ guid: 'episode-2' }]);
  await page.getByLabel('Pause this show').click();
  await expect.poll(() => relay.list('/api/feeds')).toMatchObject([{ paused: true }]);
  await expect.poll(() => screenFaults(page)).toEqual([]);

  page.once('dialog', (dialog) => void dialog.accept());
  await button(page, 'Remove with its 1 episode').click();
  await expect(page.getByText('You follow no shows yet')).toBeVisible();
  expect(await relay.list('/api/episodes')).toEqual([]);
});
