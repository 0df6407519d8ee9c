import { expect, installed, pair, screenFaults, subjectSheet, test } from '../../support/browser.ts';
import { DESKTOP } from '../../support/chromium.ts';
import { startPublisher } from '../../support/publisher.ts';

test.beforeEach(async ({ page, relay }) => {
  await relay.runJob((await startPublisher()).publish(3));
  await pair(page, relay);
});

test('search and explore work online, and with the relay stopped say what they leave out', async ({ page, relay }) => {
  const box = page.getByRole('searchbox');
  const results = page.getByRole('list', { name: 'Results' });
  await page.goto(`${relay.url}/search?q=surprises`);
  await expect(page.getByRole('list', { name: 'In full transcripts' }).getByRole('listitem')).toHaveCount(3);

  await installed(page);
  await relay.stop();
  await page.goto(`${relay.url}/search`);
  await box.fill('beekeping');
  await expect(results.locator('mark').first()).toHaveText(/beekeeping/i);
  await expect(page.getByText('with a similar spelling')).toBeVisible();
  await expect(page.getByText('These are from this device alone')).toBeVisible();

  await box.fill('maintenance');
  await page.getByRole('button', { name: 'Filters' }).click();
  await page.getByLabel('Speaker').fill('Tomas');
  await expect(results).not.toContainText('Nora');
  await expect(results).toContainText('Tomas Okafor');
  await expect.poll(() => screenFaults(page)).toEqual([]);
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await results.locator('[data-result]').first().click();
  await expect(subjectSheet(page)).toContainText('soil health');

  await page.goto(`${relay.url}/search`);
  await expect(page.getByRole('region', { name: 'Recent' })).toContainText('maintenance');
  await page.getByRole('region', { name: 'Saved' }).getByRole('link').click();
  await expect(box).toHaveValue('maintenance');
  await expect(page).toHaveURL(/speaker=Tomas/);

  await page.getByRole('link', { name: 'Explore' }).click();
  await page.getByLabel('Question').fill('What do my podcasts say about public funding?');
  await expect(page.getByRole('region', { name: 'Answer' })).toContainText('from 3 episodes of 1 show');
  await page.getByRole('button', { name: 'By speaker' }).click();
  await expect(page.getByRole('region', { name: 'Priya Raman' })).toContainText('urban beekeeping');
  await expect.poll(() => screenFaults(page)).toEqual([]);

  await page.goto(`${relay.url}/search?q=${encodeURIComponent('graphshell://person/nora-lindqvist')}`);
  await box.press('Enter');
  await expect(subjectSheet(page)).toContainText('Nora Lindqvist');
  await page.goto(`${relay.url}/open?address=${encodeURIComponent('web+verso://room/1')}`);
  await expect(page.getByText('reserved, and not supported')).toBeVisible();
});

test.describe('on a wide screen', () => {
  test.use(DESKTOP);

  test('the keys search, open a result beside the main view, and clear', async ({ page }) => {
    await page.keyboard.press('/');
    const box = page.getByRole('searchbox');
    await expect(box).toBeFocused();
    await page.keyboard.type('tidal');
    await page.keyboard.press('Escape');
    await expect(box).toHaveValue('');
    await page.keyboard.type('Nora Lindqvist');
    await expect(page.locator('[data-answered="Nora Lindqvist"]')).toBeVisible();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('l');
    await expect(page).toHaveURL(/library\?subject=person/);
    await expect(async () => {
      const [main, rail] = [await page.getByRole('main').boundingBox(), await subjectSheet(page).boundingBox()];
      expect(rail!.x).toBeGreaterThanOrEqual(main!.x + main!.width - 1);
    }).toPass();
  });
});
