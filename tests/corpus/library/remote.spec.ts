import { expect, pair, subjectSheet, test } from '../../support/browser.ts';
import { spawnRelay } from '../../support/relay.ts';
import { startStack } from '../../support/stack/server.ts';

test("a remote stack's index adds similar episodes, and its transcripts open at a quote", async ({ page }) => {
  const stack = await startStack('2.7', { hasIndex: true });
  for (const topic of ['tides', 'waves'])
    stack.disk.addEpisode('feeds/show/run_20260101-000000', { guid: topic, topic });
  await pair(page, await spawnRelay({ EARSHOT_STACK_URL: stack.url }));
  await page.getByRole('button', { name: /Episode tides/ }).click();
  const sheet = subjectSheet(page);
  await expect(sheet.getByRole('region', { name: 'Similar episodes' })).toContainText(
    /Episode waves.*Close in meaning/,
  );
  await sheet.getByRole('link', { name: 'Read it in the transcript' }).click();
  await expect(page.locator('mark')).toHaveText('The thing about tides is that nobody plans for the upkeep.');
});
