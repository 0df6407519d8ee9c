import { join } from 'node:path';
import { expect, pair, screenFaults, test } from '../../support/browser.ts';
import { temporaryFolder } from '../../support/clean-up.ts';
import { REPO, serveGitHub } from '../../support/github.ts';
import { earshot, spawnRelay } from '../../support/relay.ts';
import { serveSentry } from '../monitoring/sentry.ts';

test('from a phone: wake and stop the codespace, deploy, run a failure again, back up and check', async ({ page }) => {
  const hub = await serveGitHub();
  const codespace = hub.addCodespace();
  const failed = hub.addRun({ conclusion: 'failure', display_title: '<b>Break</b> the build' });
  const relay = await spawnRelay({ ...hub.environment, EARSHOT_CODESPACE: 'earshot', EARSHOT_BACKUP_REPO: REPO });
  page.on('dialog', (dialog) => void dialog.accept());
  await pair(page, relay);
  await page.goto(`${relay.url}/settings/hosting`);
  const button = (name: string) => page.getByRole('button', { name, exact: true });

  await button('Run again: <b>Break</b> the build').click();
  await expect.poll(() => failed.run_attempt).toBe(2);
  await button('Deploy').click();
  await expect(page.getByRole('link', { name: 'deploy-codespace' })).toBeVisible();
  await button('Run the backup').click();
  await expect
    .poll(() => hub.dispatches.map(({ workflow }) => workflow))
    .toEqual(['deploy-codespace.yml', 'backup.yml']);

  await button('Wake').click();
  await expect(page.getByRole('link', { name: 'Open its app' })).toHaveAttribute(
    'href',
    `https://${codespace.name}-8090.app.github.dev`,
  );
  await button('Stop').click();
  await expect(page.getByText('Asleep', { exact: true })).toBeVisible();
  hub.intercept = ({ url }) =>
    url.pathname.endsWith('/start') ? [402, { message: 'Spending limit reached' }] : undefined;
  await button('Wake').click();
  await expect(page.getByRole('alert')).toContainText('used up its allowance');

  await button('Back up now').click();
  await expect(page.getByRole('region', { name: 'Backups' }).getByText('Saved', { exact: true })).toBeVisible();
  await page.setViewportSize({ width: 320, height: 700 });
  await expect.poll(() => screenFaults(page)).toEqual([]);
  await button('Check the set-up').click();
  await expect(page.getByRole('dialog')).toContainText(`${REPO} is private`);
});

test('test results are charted, and after a restore the phone is still paired and matches the relay', async ({
  page,
  relay,
}) => {
  const report = (commit: string, coverage: number) =>
    relay.api('POST', '/hooks/metrics', { repository: REPO, commit, runtime: 90, coverage, failures: 0 });
  await pair(page, relay);
  await page.goto(`${relay.url}/activity/tests`);
  await expect(page.getByText('No test results yet')).toBeVisible();
  await report('aaaaaaa', 80);
  const out = join(temporaryFolder(), 'backup.tar.gz');
  expect(await earshot(['backup', '--out', out], relay.environment)).toMatchObject({ code: 0 });
  await report('bbbbbbb', 77.5);
  await expect(page.getByRole('img', { name: 'From 80% to 77.5% over 2 runs' })).toBeVisible();
  await expect(page.getByText('Coverage is down 2.5 points, from 80% to 77.5%.')).toBeVisible();
  await page.setViewportSize({ width: 320, height: 700 });
  await expect.poll(() => screenFaults(page)).toEqual([]);

  await relay.stop();
  expect(await earshot(['restore', out, '--force'], relay.environment)).toMatchObject({ code: 0 });
  await relay.start();
  await report('ccccccc', 81);
  await expect(page.getByRole('img', { name: 'From 80% to 81% over 2 runs' })).toBeVisible();
});

test("the app's errors go to Sentry through the relay, and nowhere without a DSN", async ({ page, relay }) => {
  const sentry = await serveSentry();
  const reports: string[] = [];
  page.on('request', (request) => {
    if (request.url().endsWith('/api/errors')) reports.push(request.postDataJSON().name);
  });
  const fail = (name: string) =>
    page.evaluate(
      (name) => dispatchEvent(new ErrorEvent('error', { error: Object.assign(new Error('private words'), { name }) })),
      name,
    );
  await pair(page, relay);
  await fail('Unreported');

  await relay.stop();
  await relay.start({ EARSHOT_SENTRY_DSN: sentry.dsn });
  await expect(async () => {
    await fail('Reported');
    expect(sentry.events).toMatchObject([{ platform: 'javascript', exception: { values: [{ type: 'Reported' }] } }]);
  }).toPass();
  expect(reports).not.toContain('Unreported');
  expect(JSON.stringify(sentry.events)).not.toContain('private words');
});
