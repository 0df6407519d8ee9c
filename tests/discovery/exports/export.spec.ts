import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Page } from '@playwright/test';
import { writeCorpus } from '../../../benchmarks/corpus.ts';
import { expect, installed, pair, screenFaults, subjectSheet, test } from '../../support/browser.ts';
import { temporaryFolder } from '../../support/clean-up.ts';
import { startPublisher } from '../../support/publisher.ts';
import { earshot } from '../../support/relay.ts';

const sheetOf = (page: Page) => page.getByRole('dialog', { name: 'Export' });

async function agreeAndSave(page: Page) {
  await sheetOf(page).getByRole('button', { name: 'Agree and export' }).click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    sheetOf(page).getByRole('button', { name: 'Save' }).click(),
  ]);
  const file = join(temporaryFolder(), download.suggestedFilename());
  await download.saveAs(file);
  return file;
}

test('offline, each format is made after its summary and can be shared, and the HTML file works by itself', async ({
  page,
  context,
  relay,
}) => {
  await relay.runJob((await startPublisher()).publish(2));
  const [episode] = await relay.list('/api/episodes');
  await page.addInitScript(() => {
    navigator.canShare = () => true;
    navigator.share = async (data) => void Object.assign(window, { shared: data?.files?.[0]?.name });
  });
  await pair(page, relay);
  await installed(page);
  await context.setOffline(true);

  await page.goto(`${relay.url}/library?subject=${episode.id}`);
  await subjectSheet(page)
    .getByRole('button', { name: /Export/ })
    .click();
  expect(readFileSync(await agreeAndSave(page), 'utf8')).toMatch(/^# 2: Soil health[^]*\(Tomas Okafor, 0:10\)/);
  await sheetOf(page).getByRole('button', { name: 'Share' }).click();
  await expect.poll(() => page.evaluate('window.shared')).toBe('2-soil-health-with-tomas-okafor.md');

  let file = '';
  const starts = { png: /^.PNG/, svg: /^<svg/, json: /^{"schema_version":1/, graphml: /^<\?xml/, html: /^<!doctype/ };
  await page.goto(`${relay.url}/graph`);
  for (const [format, start] of Object.entries(starts)) {
    await page.getByRole('button', { name: 'Layout and more' }).click();
    await page.getByRole('button', { name: /Export/ }).click();
    await sheetOf(page).getByLabel('Format').selectOption(format);
    if (format === 'html') {
      await sheetOf(page).getByRole('button', { name: 'Everything' }).click();
      await sheetOf(page).getByText('Keep things private').click();
      await sheetOf(page).getByLabel('Hide these web addresses').fill('127.*');
      await expect(sheetOf(page)).toContainText('1 redaction');
      await expect.poll(() => screenFaults(page)).toEqual([]);
    }
    await expect(sheetOf(page)).toContainText(/\d+ nodes and \d+ edges/);
    file = await agreeAndSave(page);
    expect(readFileSync(file, 'latin1')).toMatch(start);
    await sheetOf(page).getByRole('button', { name: 'Close' }).click();
  }

  await page.goto(pathToFileURL(file).href);
  const details = page.getByRole('complementary', { name: 'Details' });
  await page.getByRole('button', { name: 'Table' }).click();
  await page.getByRole('button', { name: 'Field Notes' }).first().click();
  await expect(details).toContainText('[redacted]');
  await expect(details).toContainText('publishes → 2: Soil health');
});

test('a large HTML export offers its table, has one without scripts, and lays itself out if it must', async ({
  page,
  browser,
  relay,
}) => {
  writeCorpus(join(relay.dataDir, 'corpus'), 10);
  await relay.api('POST', '/api/mirror');
  const file = join(temporaryFolder(), 'all.html');
  await earshot(['export', '--format', 'html', '--out', file, '--yes'], relay.environment);
  writeFileSync(file, readFileSync(file, 'utf8').replace(/,"x":[^,]+,"y":[^,}]+/g, ''));

  await page.goto(pathToFileURL(file).href);
  await expect(page.getByText('laid them out itself')).toBeVisible();
  let x = 0;
  await expect(async () => {
    for (let tries = 0; tries < 8; tries++)
      if (await page.locator('#details').isHidden()) await page.mouse.click(20 + (x++ % 12) * 30, 380);
    await expect(page.locator('#details h2')).toBeVisible({ timeout: 100 });
  }).toPass();
  await page.getByRole('button', { name: 'Show it as a table' }).click();
  await expect(page.locator('#node-rows tr')).toHaveCount(501);

  const scriptless = await browser.newPage({ javaScriptEnabled: false });
  await scriptless.goto(pathToFileURL(file).href);
  await expect(scriptless.locator('noscript td', { hasText: /^episode$/ })).toHaveCount(10);
  await scriptless.close();
});
