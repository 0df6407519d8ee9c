import { expect, installed, pair, screenFaults, test } from '../../support/browser.ts';
import { startPublisher } from '../../support/publisher.ts';

test('a watch made while the relay is away starts later, matches an episode and can be stopped', async ({
  page,
  relay,
}) => {
  await pair(page, relay);
  await installed(page);
  await page.goto(`${relay.url}/settings/watches`);
  await expect(page.getByText('Nothing is watched yet')).toBeVisible();
  await relay.stop();
  await page.getByRole('button', { name: 'Phrase' }).click();
  await page.getByLabel('Phrase to watch').fill('That surprises me');
  await page.getByRole('button', { name: 'Watch', exact: true }).click();
  const list = page.getByRole('region', { name: 'Watching' });
  await expect(list).toContainText('Starts when the relay has it');

  await relay.start();
  await page.reload();
  await expect(list).toContainText('No new mention yet');
  await relay.runJob((await startPublisher()).publish(1));
  await expect(list).toContainText('1 episode');
  expect(await screenFaults(page)).toEqual([]);
  await list.getByRole('link').click();
  await expect(page).toHaveURL(/transcript\?at=50/);

  await page.goBack();
  await page.getByRole('button', { name: 'Stop watching That surprises me' }).click();
  await expect(page.getByText('Nothing is watched yet')).toBeVisible();
  await expect.poll(() => relay.list('/api/watches')).toEqual([]);
});
