import { expect, pair, subjectSheet, test } from '../../support/browser.ts';
import { inventMp3 } from '../../support/mp3.ts';
import { startProvider } from '../../support/provider.ts';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';

test('an episode from show notes is upgraded in place, once speech-to-text is set up', async ({ page, relay }) => {
  const [publisher, provider] = [await startPublisher(), await startProvider()];
  publisher.files.set('/field-notes/episode-1.mp3', inventMp3(120));
  await relay.runJob(publisher.publish([inventEpisode(1, { lines: null })]));
  await pair(page, relay);
  await page.getByRole('button', { name: /From show notes/ }).click();
  const sheet = subjectSheet(page);
  await expect(sheet.getByRole('button', { name: /^Let Earshot listen/ })).toBeVisible();
  await expect(sheet.getByRole('button', { name: /^Upgrade/ })).toHaveCount(0);

  await relay.stop();
  await relay.start(provider.settings);
  await page.reload();
  await sheet.getByRole('button', { name: /^Upgrade with speech-to-text \(\$0\.0\d\)/ }).click();
  await expect(sheet).toContainText('Machine transcript');
  await expect(page.getByText('From show notes')).toHaveCount(0);
  await sheet.getByRole('link', { name: 'Transcript', exact: true }).click();
  await expect(page.getByRole('article')).toContainText('at second 10 of the recording');
});
