import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { positionsOf } from '../../../shared/discovery/graph/records.ts';
import { expect, installed, pair, screenFaults, subjectSheet, tab, test } from '../../support/browser.ts';
import { temporaryFolder } from '../../support/clean-up.ts';
import { until } from '../../support/loopback.ts';
import type { TestRelay } from '../../support/relay.ts';
import { NODES_OF_NINE, upTo, writeEpisodes } from './corpus.ts';

// With no flights and no glides, the camera is where it was sent as soon as it was sent there.
test.use({ contextOptions: { reducedMotion: 'reduce' } });

const button = (page: Page, name: string | RegExp) =>
  page.getByRole('button', { name, exact: typeof name === 'string' });
const expectNodes = (page: Page, amount: number) =>
  expect(page.getByText(`${amount} nodes`, { exact: true })).toBeVisible();

/** The map's place on the page and its camera, which d3-zoom keeps on the canvas. */
const cameraOf = (page: Page) =>
  page
    .locator('canvas')
    .first()
    .evaluate((canvas: any) => {
      const { left, top, width, height } = canvas.getBoundingClientRect();
      const { k, x, y } = canvas.__zoom;
      return { left, top, width, height, k, x: (width / 2 - x) / k, y: (height / 2 - y) / k };
    });
const zoomOf = async (page: Page) => (await cameraOf(page)).k;

async function tapAt(page: Page, { x, y }: { x: number; y: number }, missBy = 0) {
  const { left, top, width, height, k, ...middle } = await cameraOf(page);
  await page.touchscreen.tap(left + width / 2 + (x - middle.x) * k + missBy, top + height / 2 + (y - middle.y) * k);
}

async function fill(relay: TestRelay) {
  writeEpisodes(join(relay.dataDir, 'corpus'), upTo(9));
  await relay.api('POST', '/api/mirror');
  return until(async () => {
    const positions = positionsOf(await relay.synced('map'));
    return positions.size === NODES_OF_NINE - 45 && positions;
  });
}

async function find(page: Page, name: string) {
  await button(page, 'Find in the graph').click();
  await page.getByRole('searchbox').fill(name);
  await page
    .getByRole('dialog')
    .getByRole('button', { name: new RegExp(`^${name} (topic|episode)`, 'i') })
    .click();
}

test('a subject is followed, tapped, unfolded, focused, and joined to another', async ({ page, relay }) => {
  const positions = await fill(relay);
  const { id } = (await relay.list('/api/episodes')).find(({ title }) => title === 'Deep Water 0');
  const at = positions.get(id)!;
  await pair(page, relay);
  await page.goto(`${relay.url}/graph?subject=${id}`);
  await expectNodes(page, NODES_OF_NINE);
  await expect.poll(() => cameraOf(page)).toMatchObject({ x: expect.closeTo(at.x, 0), y: expect.closeTo(at.y, 0) });
  await expect.poll(() => screenFaults(page)).toEqual([]);

  await button(page, 'Find in the graph').click();
  await page.getByRole('searchbox').fill('words 0 of deep water 0.');
  await expect(page.getByRole('dialog').getByText('Words 0 of Deep Water 0.')).toBeVisible();
  await page.getByRole('dialog').getByRole('button', { name: 'Close' }).click();
  await expect(page.getByRole('dialog')).toBeHidden();

  // The first insight's quote lies straight above its episode. The finger is a little off.
  await tapAt(page, { x: at.x, y: at.y - 33 }, 5);
  await expect(page).toHaveURL(/subject=quote/);
  await expect(subjectSheet(page)).toContainText('Words 0 of Deep Water 0.');
  await expect(subjectSheet(page)).toContainText('1:05');

  await find(page, 'the moon');
  await expect(subjectSheet(page).getByRole('heading', { name: 'the moon' })).toBeVisible();
  await button(page, /^Focus on/).click();
  await expectNodes(page, 3);
  await page.goBack();
  await expectNodes(page, NODES_OF_NINE);

  await button(page, /^Path from here/).click();
  await expect(page.getByText('Pick where the path from')).toBeVisible();
  await find(page, 'kelp');
  await expect(page.getByText('Shortest path: 4 steps')).toBeVisible();
  await button(page, 'Deep Water 3').click();
  await button(page, 'Find similar').click();
  await expect(page.getByText('2 episodes like Deep Water 3')).toBeVisible();

  await page.goto(`${relay.url}/graph?q=CREME`);
  await expect(page.getByText('1 name matches “CREME”')).toBeVisible();
  await expect.poll(() => cameraOf(page)).toMatchObject({ x: expect.closeTo(positions.get('topic:creme')!.x, 0) });
});

test('the map answers to buttons, keys, a pinch, a drag, a box and its minimap', async ({ page, relay }) => {
  await fill(relay);
  await pair(page, relay);
  await page.goto(`${relay.url}/graph`);
  await expect(page.locator('.map-sharp')).toBeVisible();
  const whole = await cameraOf(page);
  const fit = async () => {
    await button(page, 'Fit everything').click();
    await expect.poll(() => zoomOf(page)).toBeCloseTo(whole.k);
  };
  await button(page, 'Zoom in').click();
  await expect.poll(() => zoomOf(page)).toBeCloseTo(whole.k * 2);
  await page.getByRole('application').press('ArrowRight');
  await expect.poll(async () => (await cameraOf(page)).x).toBeGreaterThan(whole.x + 10);
  await page.locator('.map-minimap').click({ position: { x: 8, y: 8 } });
  await expect.poll(async () => (await cameraOf(page)).y).toBeLessThan(whole.y - 10);
  await fit();

  const touch = await page.context().newCDPSession(page);
  const gesture = async (steps: { x: number; y: number; id: number }[][]) => {
    for (const [index, touchPoints] of steps.entries())
      await touch.send('Input.dispatchTouchEvent', { type: index === 0 ? 'touchStart' : 'touchMove', touchPoints });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  };
  await gesture([40, 80, 120].map((apart) => [-1, 1].map((side) => ({ x: 195 + side * apart, y: 400, id: side + 1 }))));
  await expect.poll(() => zoomOf(page)).toBeGreaterThan(whole.k * 1.4);
  await fit();
  await gesture([300, 200, 100].map((x) => [{ x, y: 400, id: 0 }]));
  await expect.poll(async () => (await cameraOf(page)).x).toBeGreaterThan(whole.x + 90 / whole.k);
  await fit();

  await page.keyboard.down('Shift');
  await page.mouse.move(100, 300);
  await page.mouse.down();
  await page.mouse.move(178, 400, { steps: 3 });
  await page.mouse.up();
  await expect.poll(() => zoomOf(page)).toBeCloseTo(whole.k * 5, 1);
  await expect(page).toHaveURL(`${relay.url}/graph`);
});

test('with the relay stopped it filters, lists and saves a view, which syncs once the relay is back', async ({
  page,
  relay,
}) => {
  await fill(relay);
  await pair(page, relay);
  await installed(page);
  await relay.stop();
  await page.goto(`${relay.url}/graph`);
  await expectNodes(page, NODES_OF_NINE);
  await button(page, /^22 topics/).click();
  await expectNodes(page, 22);
  await button(page, /^22 topics/).click();
  await button(page, /^Filters/).click();
  await page.getByLabel('Grounded only').check();
  await button(page, 'Café Hour').click();
  await expect.poll(() => screenFaults(page)).toEqual([]);
  await button(page, 'Show 24 nodes').click();

  await button(page, 'Layout and more').click();
  await button(page, 'Timeline').click();
  await button(page, 'Layout and more').click();
  await button(page, /^Saved views/).click();
  await page.getByLabel('Name', { exact: true }).fill('Coffee');
  await page.getByLabel('Group').fill('Food & drink');
  await button(page, 'Save this view').click();
  await expect(page.getByRole('link', { name: 'Coffee' })).toBeVisible();

  await page.goto(`${relay.url}/graph?group=food-drink`);
  await expectNodes(page, 24);
  await button(page, 'Show as a list').click();
  await button(page, 'Connections of Café Hour 8').click();
  await button(page, /^Connections of Point 1/).click();
  await expect(button(page, /^Words 1 of Café Hour 8\. quote at 2:10/i)).toBeVisible();
  await expect(button(page, /^Point 2/)).toBeHidden();
  await page.setViewportSize({ width: 320, height: 640 });
  await expect.poll(() => screenFaults(page)).toEqual([]);

  await relay.start();
  await page.reload();
  await expect
    .poll(() => relay.synced('views'))
    .toMatchObject([{ name: 'Coffee', state: { arrangement: 'timeline' } }]);
});

test('episodes show before their layout has come, and a viewer is offered no changes', async ({ page, relay }) => {
  await page.context().route('**/api/sync*', async (route) => {
    const reply = await route.fetch().catch(() => null);
    const json = await reply?.json().catch(() => null);
    if (!json?.changes) return route.abort().catch(() => {});
    await route
      .fulfill({ json: { ...json, changes: json.changes.filter(({ kind }: any) => kind !== 'map') } })
      .catch(() => {});
  });
  await pair(page, relay, 'viewer');
  await tab(page, 'Graph').click();
  await expect(page.getByText('Nothing on the map yet')).toBeVisible();
  await fill(relay);
  await expectNodes(page, NODES_OF_NINE);
  await find(page, 'Night Sky 7');
  await expect(button(page, /^Focus on/)).toBeVisible();

  await button(page, 'Layout and more').click();
  await expect(button(page, /^Saved views/)).toBeVisible();
  await expect(button(page, /^Lay out anew/)).toBeHidden();
});

test('files open with no pairing and no relay, and so does their export', async ({ page, relay }) => {
  const folder = temporaryFolder();
  writeEpisodes(folder, upTo(9));
  writeFileSync(join(folder, 'broken.gi.json'), '{"nodes": [');
  await page.goto(`${relay.url}/files`);
  await installed(page);
  await relay.stop();
  await page.reload();
  await page.getByLabel('Choose a folder').setInputFiles(folder);
  await expectNodes(page, NODES_OF_NINE);
  await expect(page.getByText(/broken\.gi\.json: Its JSON is broken/)).toBeVisible();

  await button(page, 'Layout and more').click();
  await button(page, /^Export/).click();
  await page.getByLabel('Format').selectOption('json');
  await button(page, 'Agree and export').click();
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save').click()]);
  const file = join(temporaryFolder(), 'export.json');
  await download.saveAs(file);
  await button(page, 'Close').click();

  await find(page, 'Night Sky 4');
  await expect(subjectSheet(page)).toContainText('Point 2 of Night Sky 4 stands.');
  await expect.poll(() => screenFaults(page)).toEqual([]);

  await page.goto(`${relay.url}/files`);
  await page.getByLabel('Choose files').setInputFiles(file);
  // The view held the overview, with every episode folded.
  await expectNodes(page, NODES_OF_NINE - 45);
});
