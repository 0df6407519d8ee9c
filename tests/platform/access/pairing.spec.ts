import { expect, installed, pair, screenFaults, tab, test } from '../../support/browser.ts';

test('a typed code pairs and opens the link that was asked for; a wrong one says so', async ({ page, relay }) => {
  await page.goto(`${relay.url}/settings/appearance`);
  await page.getByLabel('Pairing code').fill('WRNG-CODE');
  await page.getByRole('button', { name: 'Pair this device' }).click();
  await expect(page.getByRole('alert')).toContainText('That code is wrong');
  expect(await screenFaults(page)).toEqual([]);

  const [, printed] = /Pairing code: +(\S+)/.exec(relay.stdout())!;
  await page.getByLabel('Pairing code').fill(printed!.toLowerCase().replace('-', ' '));
  await page.getByRole('button', { name: 'Pair this device' }).click();
  await expect(page.getByRole('heading', { name: 'Theme' })).toBeVisible();
});

test('with the relay stopped the app starts on a deep link and says how fresh it is', async ({ page, relay }) => {
  await pair(page, relay);
  await installed(page);
  await relay.stop();
  await page.goto(`${relay.url}/settings/appearance`);
  await expect(page.getByText(/The relay is not answering\. Last updated/)).toBeVisible();
  await relay.start();
  await expect(page.getByText('The relay is not answering')).toBeHidden();
  await tab(page, 'Home').click();
  await expect(page.getByText('No episodes yet')).toBeVisible();
});

test('a pairing link that no phone could open says so', async ({ page, relay }) => {
  await pair(page, relay);
  await page.goto(`${relay.url}/settings/devices`);
  await page.getByRole('button', { name: 'Pair a device' }).click();
  await expect(page.getByRole('dialog')).toContainText('works only on the relay’s own computer');
  await expect.poll(() => screenFaults(page)).toEqual([]);
});
