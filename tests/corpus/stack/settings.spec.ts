import { expect, pair, screenFaults, test } from '../../support/browser.ts';
import { startPublisher } from '../../support/publisher.ts';
import { spawnRelay } from '../../support/relay.ts';
import { startStack } from '../../support/stack/server.ts';

test('an operator runs a remote stack from Settings', async ({ page }) => {
  const [stack, publisher] = [await startStack('2.7'), await startPublisher()];
  stack.disk.addEpisode('feeds/one/run_1', { guid: 'first' });
  stack.disk.addEpisode('archive/feeds/two/run_1', { guid: 'archived', title: 'From the archive' });
  const relay = await spawnRelay({ EARSHOT_STACK_URL: stack.url, EARSHOT_STACK_POLL_SECONDS: '1' });
  page.on('dialog', (dialog) => void dialog.accept());
  await pair(page, relay);
  await page.goto(`${relay.url}/settings/stack`);
  await expect(page.getByRole('heading', { name: 'podcast_scraper 2.7.0.dev0' })).toBeVisible();

  const feed = publisher.publish(2);
  await page.getByLabel('Feed to save').fill(feed);
  await page.getByRole('button', { name: 'Add', exact: true }).click();
  await page.getByRole('button', { name: /^Change / }).click();
  await page.getByLabel('Episodes a run').fill('2');
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByText('2 episodes a run')).toBeVisible();
  expect(stack.jobs.savedFeeds('.')).toEqual([{ url: feed, max_episodes: 2 }]);

  await page.getByLabel('Profile').selectOption('cloud_thin');
  await expect(page.getByLabel('Profile')).toHaveValue('cloud_thin');
  await page.getByRole('button', { name: 'Edit the file' }).click();
  await page.getByLabel('YAML').fill('openai_api_key: placeholder');
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByRole('alert')).toContainText('refuses these keys: openai_api_key');
  await page.getByRole('button', { name: 'Undo my changes' }).click();
  await expect(page.getByLabel('YAML')).toHaveValue(/profile: cloud_thin/);
  await page.getByRole('button', { name: 'Close' }).click();

  await page.getByRole('button', { name: 'New schedule' }).click();
  await page.getByRole('button', { name: 'Add the schedule' }).click();
  await expect(page.getByRole('checkbox', { name: /Every day at 4:00/ })).toBeChecked();
  await page.getByRole('button', { name: 'Build the index' }).click();
  await expect(page.getByText('12,550 passages')).toBeVisible();
  await page.getByRole('button', { name: 'Show the webhook setting' }).click();
  await expect(page.getByText('/hooks/stack?token=hook-secret-for-tests')).toBeVisible();
  await page.setViewportSize({ width: 320, height: 700 });
  await expect.poll(() => screenFaults(page), { timeout: 60_000 }).toEqual([]);

  await page.getByRole('button', { name: 'Run all saved feeds' }).click();
  await expect(page).toHaveURL(/activity\/jobs\//);
  await expect.poll(() => stack.jobs.processed).toEqual(['episode-2', 'episode-1']);

  await page.goto(`${relay.url}/settings/stack`);
  await page.getByLabel('Corpus path').fill('archive');
  await page.getByRole('button', { name: 'Switch folder' }).click();
  await expect(page.getByRole('region', { name: 'Episodes on the relay' })).toContainText('1 episode', {
    timeout: 60_000,
  });

  stack.intercept = (_, response) => response.destroy();
  await expect(page.getByText('Unreachable', { exact: true })).toBeVisible();
});

test('Settings explains the built-in stack', async ({ page, relay }) => {
  await pair(page, relay);
  await page.goto(`${relay.url}/settings/stack`);
  await expect(page.getByText('Yours is part of Earshot')).toBeVisible();
  await expect(page.getByText('0 episodes')).toBeVisible();
  await expect(page.getByText('EARSHOT_STACK_URL')).toBeVisible();
  await expect.poll(() => screenFaults(page), { timeout: 60_000 }).toEqual([]);
});
