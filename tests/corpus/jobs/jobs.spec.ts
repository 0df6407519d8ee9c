import { expect, installed, pair, screenFaults, subjectSheet, tab, test } from '../../support/browser.ts';
import { startJobGate, zoneAtMidday } from '../../support/job-gate.ts';
import { startPublisher } from '../../support/publisher.ts';
import { spawnRelay } from '../../support/relay.ts';

test('a job is watched episode by episode, cancelled, and retried while the relay is away', async ({ page }) => {
  const [gate, publisher] = await Promise.all([startJobGate(), startPublisher()]);
  const relay = await spawnRelay(gate.environment);
  const input = publisher.publish(3, { title: 'Field <b>Notes</b>' });
  const release = gate.hold(1);
  await pair(page, relay);
  await installed(page);
  await tab(page, 'Activity').click();
  await expect(page.getByText('No jobs yet')).toBeVisible();

  await relay.api('POST', '/api/jobs', { input });
  await page.getByRole('link', { name: /Running/ }).click();
  await expect(page.getByRole('heading', { name: '2 of 3 episodes' })).toBeVisible();
  const episodes = page.getByRole('region', { name: 'Episodes' }).getByRole('listitem');
  await expect(episodes).toHaveText([/Urban beekeeping.*insights/, /Soil health.*insights/, /Tidal energy.*Working/]);
  await expect(page.getByRole('log')).toContainText('Soil health with Tomas Okafor: Added');
  await expect.poll(() => screenFaults(page)).toEqual([]);

  await page.getByRole('button', { name: 'Cancel', exact: true }).click();
  await expect(page.getByText('Cancelled', { exact: true })).toBeVisible();
  await expect(episodes.last()).toContainText('Not done');

  await relay.stop();
  await page.reload();
  await expect(page.getByText('The log is on the relay')).toBeVisible();
  await page.getByRole('button', { name: 'Retry', exact: true }).click();
  await expect(page.getByRole('button', { name: 'Retry', exact: true })).toBeDisabled();
  release();
  await relay.start();
  await page.getByRole('link', { name: 'Open the retry' }).click();
  await expect(page.getByRole('heading', { name: '1 episode added' })).toBeVisible();
  expect(await relay.list('/api/jobs')).toHaveLength(2);
  await episodes.getByRole('button').click();
  await expect(subjectSheet(page)).toContainText('Tidal energy with Nora Lindqvist');
});

test('an empty Home leads to the job that will fill it', async ({ page }) => {
  const [gate, publisher] = await Promise.all([startJobGate(), startPublisher()]);
  const relay = await spawnRelay(gate.environment);
  gate.hold(1);
  const { id } = await relay.api('POST', '/api/jobs', { input: publisher.publish(1) });
  await pair(page, relay);
  await expect(page.getByText('The first episodes are on their way')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Try a sample show' })).toHaveCount(0);
  await page.getByRole('link', { name: 'See how it goes' }).click();
  await expect(page).toHaveURL(`${relay.url}/activity/jobs/${id}`);
});

test('the sample show runs from an empty Home and fills the dashboard, which works offline', async ({
  page,
  relay,
}) => {
  await pair(page, relay);
  await installed(page);
  await page.getByRole('button', { name: 'Try a sample show' }).click();
  await expect(page.getByRole('heading', { name: 'Low Tide (fictional sample)' })).toBeVisible();
  await expect(page.getByRole('heading', { name: '3 episodes added' })).toBeVisible();
  await expect(page.getByRole('link', { name: 'See episodes' })).toHaveAttribute('href', /^\/library\?show=show/);
  await expect.poll(() => relay.synced('events')).toMatchObject([{ read: true }]);
  await expect(tab(page, 'Activity')).not.toContainText('unread');

  await relay.stop();
  await page.setViewportSize({ width: 320, height: 700 });
  await page.goto(`${relay.url}/activity/dashboard`);
  await expect(page.getByText('Nothing needs your attention.')).toBeVisible();
  await expect(page.getByRole('link', { name: /Low Tide.*3 of 3/ })).toBeVisible();
  await expect(page.locator('.recharts-bar-rectangle path').first()).toBeVisible();
  await expect.poll(() => screenFaults(page)).toEqual([]);

  await page.emulateMedia({ colorScheme: 'dark' });
  await page.getByRole('button', { name: 'Pipeline' }).click();
  const jobsChart = page.getByRole('figure', { name: 'Jobs by day' });
  await expect(jobsChart).toContainText('1 job ended, of which 0 failed');
  await jobsChart.getByText('Show as a table').click();
  await expect(jobsChart.getByRole('cell', { name: '1', exact: true })).toHaveCount(1);
  await expect.poll(() => screenFaults(page)).toEqual([]);

  await page.getByRole('button', { name: 'Intelligence' }).click();
  await expect(page.getByRole('link', { name: /Low Tide.*100%/ })).toBeVisible();
  await page.getByRole('link', { name: /Imogen Vale.*3 episodes/ }).click();
  await expect(subjectSheet(page)).toContainText('Imogen Vale');
});

test('a job that reaches the budget asks, and goes on when an operator says so', async ({ page, browser }) => {
  const [gate, publisher] = await Promise.all([startJobGate({ usdEach: 0.6 }), startPublisher()]);
  const relay = await spawnRelay({
    ...gate.environment,
    EARSHOT_EPISODES_AT_ONCE: '1',
    EARSHOT_TIME_ZONE: zoneAtMidday(),
  });
  const { id } = await relay.api('POST', '/api/jobs', { input: publisher.publish(3) });
  const viewer = await browser.newPage();
  for (const [each, role] of [
    [viewer, 'viewer'],
    [page, 'operator'],
  ] as const) {
    await pair(each, relay, role);
    await each.goto(`${relay.url}/activity/jobs/${id}`);
    await expect(each.getByText('Today’s budget of $1.00 is spent')).toBeVisible();
  }
  await expect(viewer.getByRole('button', { name: /Go on|Cancel/ })).toHaveCount(0);
  await viewer.close();
  await expect(page.getByText('$1.20 so far')).toBeVisible();
  await expect.poll(() => screenFaults(page)).toEqual([]);

  await page.getByRole('button', { name: 'Go on for today' }).click();
  await expect(page.getByText('cost $1.80')).toBeVisible();
  await page.goto(`${relay.url}/activity/dashboard`);
  await page.getByRole('link', { name: '$1.80 spent today, of a budget of $1.00' }).click();
  await expect(page.getByRole('region', { name: 'Cost by show' })).toContainText('Field Notes$1.80');
});
