import { expect, pair, screenFaults, test } from '../../support/browser.ts';
import { API_KEY, startProvider } from '../../support/provider.ts';

test('a profile is added, checked, priced and switched off, and its key never comes back', async ({ page, relay }) => {
  const provider = await startProvider();
  await pair(page, relay);
  await page.goto(`${relay.url}/settings/models`);
  await expect(page.getByRole('region', { name: 'Today' })).toContainText('$0.00 of $1.00');
  await expect(page.getByRole('radio', { name: 'No model' })).toBeChecked();

  await page.getByRole('button', { name: 'Add a profile' }).click();
  await page.getByLabel('Address').fill(provider.url);
  await page.getByLabel('API key').fill('wrong');
  expect(await screenFaults(page)).toEqual([]);
  await page.getByRole('button', { name: 'Save and use' }).click();
  await expect(page.getByRole('radio', { name: 'OpenAI' })).toBeChecked();
  await page.getByRole('button', { name: 'Check the connection' }).click();
  await expect(page.getByText('Summaries: the provider did not accept the API key.')).toBeVisible();

  await page.getByRole('button', { name: 'Edit OpenAI' }).click();
  await expect(page.getByLabel('API key')).toHaveValue('');
  await expect(page.getByText('There is no list: the provider did not accept the API key.')).toBeVisible();
  await page.getByLabel('API key').fill(API_KEY);
  await page.getByRole('button', { name: 'List its models' }).click();
  await page.getByLabel('Choose from the list for Speech-to-text').selectOption('whisper-1');
  await page.getByLabel('Summaries model').fill('gpt-4o-mini');
  expect(await screenFaults(page)).toEqual([]);
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await page.getByRole('button', { name: 'Check the connection' }).click();
  await expect(page.getByText('The provider answers, and has every model.')).toBeVisible();

  await expect(page.getByText(/gpt-4o-mini .* on 14 January 2027/)).toBeVisible();
  await page.getByRole('button', { name: 'Switch to gpt-6-luna' }).click();
  await expect(page.getByText(/14 January 2027/)).toBeHidden();
  await page.getByLabel('Check with one tiny paid call').check();
  await page.getByRole('button', { name: 'Check the connection' }).click();
  await expect(page.getByText('Every model answered a real call.')).toBeVisible();

  await expect(page.getByText('about $0.36 if it has to be transcribed')).toBeVisible();
  await page.getByRole('button', { name: /^whisper-1/ }).click();
  await page.getByLabel('Dollars for a minute of audio').fill('0.01');
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByText('about $0.60 if it has to be transcribed')).toBeVisible();
  await expect(page.getByRole('dialog')).toBeHidden();
  expect(await screenFaults(page)).toEqual([]);

  await page.getByRole('radio', { name: 'No model' }).click();
  await expect.poll(async () => (await relay.api('GET', '/api/models')).activeId).toBeNull();
});
