import { expect, installed, pair, screenFaults, subjectSheet, tab, test } from '../../support/browser.ts';
import { hoursAgo, openShelf } from './shelf.ts';

test('the digest follows its window, tops up with older episodes, and works with the relay stopped', async ({
  page,
  relay,
}) => {
  const shelf = await openShelf(relay);
  await shelf.add({ title: 'Old harbour' }, { title: 'No date given', publishedAt: null, fromNotes: true });
  await pair(page, relay);
  const digest = page.getByRole('region', { name: 'Digest' });
  const topics = page.getByRole('region', { name: 'Topics' });
  await expect(digest).toContainText('Nothing new in the last week');
  await expect(digest.getByRole('listitem')).toHaveText([/Old harbour/, /From show notes.*No date given/]);
  await expect(topics).toContainText('From the newest 2 episodes');

  await shelf.add(
    { title: 'Tides today', publishedAt: hoursAgo(1) },
    { title: 'Tides lately', publishedAt: hoursAgo(40) },
    { title: 'Sleepers', show: 'Night Trains', topics: ['night trains'], publishedAt: hoursAgo(60) },
    { title: 'Couchettes', show: 'Night Trains', topics: ['night trains'], publishedAt: hoursAgo(240) },
  );
  const recent = digest.getByRole('list', { name: 'New episodes' }).getByRole('listitem');
  await expect(recent).toHaveText([/Tides today/, /Sleepers/, /Tides lately/]);
  await expect(topics.getByRole('listitem')).toHaveText([/tidal energy.*New.*2 episodes/, /night trains.*Falling/]);
  expect(await screenFaults(page)).toEqual([]);

  await digest.getByRole('button', { name: 'Since last visit' }).click();
  await tab(page, 'Library').click();
  await expect(page.getByText('6 episodes', { exact: true })).toBeVisible();
  await shelf.add({ title: 'From the back catalogue' });
  await expect(page.getByText('From the back catalogue')).toBeVisible();
  await installed(page);
  await relay.stop();
  await page.clock.setSystemTime(Date.now() + 3_600_000);
  await page.goto(relay.url);
  await expect(recent).toHaveText([/From the back catalogue/]);
  await digest.getByRole('button', { name: 'Day', exact: true }).click();
  await expect(recent).toHaveText([/Tides today/]);
  await topics.getByRole('link', { name: 'Search for tidal energy' }).click();
  await expect(page).toHaveURL(/\/search\?q=tidal\+energy/);
});

test('the library filters, keeps its choices in the address, and returns to its place', async ({ page, relay }) => {
  const shelf = await openShelf(relay);
  const many = Array.from({ length: 60 }, (_, index) => ({
    title: `Harbour ${index + 1}`,
    publishedAt: new Date(Date.UTC(2019, 0, index + 1, 12)).toISOString(),
    lines: 1,
  }));
  await shelf.add(
    ...many,
    { title: 'Café cars', show: 'Night Trains', topics: ['dining'], publishedAt: '2018-05-05T12:00:00Z' },
    { title: 'Sleepers', show: 'Night Trains', publishedAt: null, fromNotes: true },
  );
  await pair(page, relay);
  await installed(page);
  await page.goto(`${relay.url}/library`);
  const rows = page.getByRole('list', { name: 'Episodes' }).getByRole('listitem');
  const coverWidth = () =>
    rows
      .locator('img')
      .first()
      .evaluate((image: HTMLImageElement) => image.naturalWidth);
  await expect(rows.first()).toContainText('Harbour 60');
  await expect.poll(() => rows.count()).toBeLessThan(30);
  await expect.poll(coverWidth).toBe(384);
  expect(await screenFaults(page)).toEqual([]);

  await relay.stop();
  await page.reload();
  await expect.poll(coverWidth).toBe(384);
  const middle = rows.filter({ hasText: 'Harbour 28' });
  await expect(async () => {
    await page.evaluate(() => scrollTo(0, 3200));
    await expect(middle).toBeInViewport({ timeout: 1000 });
  }).toPass();
  await tab(page, 'Home').click();
  await expect(page.getByRole('heading', { name: 'Digest' })).toBeVisible();
  await page.goBack();
  await expect(middle).toBeInViewport();

  await page.getByLabel('Filter by title').pressSequentially('cafe car');
  await expect(rows).toHaveText([/Café cars/]);
  await expect(page).toHaveURL(/title=cafe\+car$/);
  await page.getByLabel('Filter by title').fill('no such thing');
  await page.getByRole('button', { name: 'Clear filters' }).click();

  await page.getByRole('button', { name: 'Filter and sort' }).click();
  await page.getByLabel('Order').selectOption('Oldest first');
  await page.getByLabel('Until').fill('2019-01-02');
  await page.getByRole('dialog').getByRole('button', { name: 'tidal energy' }).click();
  expect(await screenFaults(page)).toEqual([]);
  await page.getByRole('button', { name: 'Show 2 episodes' }).click();
  await expect(page).not.toHaveURL(/title=/);
  await page.reload();
  await expect(rows).toHaveText([/Harbour 1/, /Harbour 2/]);
  await page.getByRole('button', { name: 'Remove filter: tidal energy' }).click();
  await expect(rows).toHaveText([/Café cars/, /Harbour 1/, /Harbour 2/]);

  await page.getByRole('button', { name: 'Shows' }).click();
  await page.getByRole('link', { name: 'Night Trains' }).click();
  await expect(rows).toHaveText([/Café cars/, /From show notes.*Sleepers/]);
  await relay.start();
  await shelf.removeShow('Night Trains');
  await expect(page.getByRole('status').filter({ hasText: '0 of 60 episodes' })).toBeVisible();
});

test('every kind of subject opens with the relay stopped, and leads to the others', async ({ page, relay }) => {
  const shelf = await openShelf(relay);
  const [tides, , notes] = await shelf.add(
    { title: 'Tides', quote: 'Upkeep <b>always</b> costs more.' },
    { title: 'Ferries', show: 'Night Trains', guest: 'Tomas Okafor', publishedAt: '2019-09-01T12:00:00Z' },
    { title: 'Bees', topics: ['beekeeping'], fromNotes: true },
  );
  await pair(page, relay);
  await installed(page);
  await relay.stop();
  await page.setViewportSize({ width: 320, height: 700 });
  await page.emulateMedia({ colorScheme: 'dark', reducedMotion: 'reduce' });
  await page.goto(`${relay.url}/library?subject=${tides}`);
  const sheet = subjectSheet(page);
  const part = (name: string) => sheet.getByRole('region', { name });
  const opened = (name: string) => expect(sheet.getByRole('heading', { name, exact: true })).toBeAttached();
  await expect(part('Summary')).toContainText('A talk about tidal energy.');
  await expect(part('Insights')).toContainText(/Grounded82% confidence.*Upkeep <b>always<\/b> costs more\.20:00Nora/);
  await expect(part('Similar episodes').getByRole('listitem').first()).toBeVisible();
  await sheet.getByRole('button', { name: 'Expand' }).click();
  expect(await screenFaults(page)).toEqual([]);

  await part('Similar episodes').getByRole('button', { name: 'Ferries' }).click();
  await opened('Ferries');
  await expect(part('Similar episodes')).not.toBeInViewport();
  await page.goBack();
  await opened('Tides');
  await expect(part('Similar episodes').getByRole('button', { name: 'Ferries' })).toBeInViewport();

  await sheet.getByRole('button', { name: 'Open insight' }).click();
  await opened('Harbour Trust finds tidal energy costly.');
  await sheet.getByRole('button', { name: 'Open this quote' }).click();
  await expect(part('Supports')).toContainText('finds tidal energy costly');
  await part('Said by').getByRole('button', { name: 'Nora Lindqvist' }).click();
  await expect(sheet).toContainText('Guest in 2 episodes · 1 show');
  await part('Comes up with').getByRole('button', { name: 'tidal energy' }).click();
  await opened('tidal energy');
  await expect(sheet).toContainText(/Who said what.*Comes up with.*Notes/);
  await expect(part('Who said what')).toContainText(/Ferries.*Tomas Okafor.*Tides.*Nora Lindqvist/);
  await expect(sheet.getByRole('img', { name: 'Jun 2019: 1 episode. Sep 2019: 1 episode' })).toBeVisible();
  await sheet.getByRole('button', { name: 'Watch' }).click();
  await expect(sheet.getByRole('button', { name: 'Watching' })).toBeVisible();
  expect(await screenFaults(page)).toEqual([]);
  await part('Comes up with').getByRole('button', { name: 'Harbour Trust' }).click();
  await expect(sheet).toContainText('In 3 episodes · 2 shows');
  await part('Who said what').getByRole('button', { name: /Bees/ }).click();
  await expect(page).toHaveURL(new RegExp(encodeURIComponent(notes!)));
  await expect(part('Insights')).toContainText('From show notes');
  await expect(sheet).not.toContainText(/grounded/i);
  await sheet.getByRole('button', { name: /^Field Notes Jun/ }).click();
  await expect(sheet).toContainText('2 episodes in your library');

  await tab(page, 'Home').click();
  await expect(sheet.getByRole('button', { name: 'Expand' })).toBeVisible();
  await expect(async () => {
    const { x, y } = (await sheet.boundingBox())!;
    await page.mouse.move(x + 150, y + 10);
    await page.mouse.down();
    await page.mouse.move(x + 150, y + 200);
    await page.mouse.up();
    await expect(sheet).toBeHidden({ timeout: 2000 });
  }).toPass();

  await page.goto(`${relay.url}/settings/history?subject=topic:unheard-of`);
  await expect(sheet).toContainText('This is not in your library');
  await sheet.getByRole('button', { name: 'Close' }).click();
  const history = page.getByRole('list', { name: 'Opened lately' }).getByRole('listitem');
  await expect(history).toHaveText([
    /Show/,
    /Bees/,
    /Organisation/,
    /Topic/,
    /Person/,
    /Quote/,
    /Insight/,
    /Tides/,
    /Ferries/,
  ]);
  await page.getByRole('button', { name: 'Clear history' }).click();
  await expect(page.getByText('Nothing opened yet')).toBeVisible();

  await relay.start();
  await expect.poll(() => relay.synced('watches')).toMatchObject([{ kind: 'topic', text: 'tidal energy' }]);
});
