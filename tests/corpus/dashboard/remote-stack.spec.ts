import { expect, pair, test } from '../../support/browser.ts';
import { spawnRelay } from '../../support/relay.ts';
import { startStack } from '../../support/stack/server.ts';

test('on a remote stack there is no sample, and the dashboard rebuilds the index', async ({ page }) => {
  const stack = await startStack('2.7');
  const relay = await spawnRelay({ EARSHOT_STACK_URL: stack.url });
  await pair(page, relay);
  await expect(page.getByText('The sample show needs the built-in pipeline')).toBeVisible();

  stack.disk.addEpisode('feeds/tides/run_20260101-000000', { guid: 'one', title: 'Tides' });
  await relay.api('POST', '/api/mirror');
  await page.goto(`${relay.url}/activity/dashboard`);
  const index = page.getByRole('region', { name: 'Search index' });
  await expect(index).toContainText('The stack has no index yet');
  await index.getByRole('button', { name: 'Rebuild' }).click();
  await expect(index).toContainText('The index is up to date.');
  expect(stack.rebuilds).toHaveLength(1);
});
