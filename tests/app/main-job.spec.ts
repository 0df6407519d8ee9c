import { expect, installed, pair, subjectSheet, tab, test } from '../support/browser.ts';
import { startJobGate } from '../support/job-gate.ts';
import { startPublisher } from '../support/publisher.ts';
import {
  allowPushes,
  deliverPush,
  servePushService,
  shownNotifications,
  tapNotification,
} from '../support/push-service.ts';
import { spawnRelay } from '../support/relay.ts';

test('paste a feed, get a push, open the graph offline', async ({ page: first, context }) => {
  const [publisher, push, gate] = await Promise.all([startPublisher(), servePushService(), startJobGate()]);
  const relay = await spawnRelay(gate.environment);
  const feed = publisher.publish(7);
  await allowPushes(context, push);
  let page = first;
  const paste = async (link: string) => {
    await page.getByLabel('Podcast link or name').fill(link);
    await page.keyboard.press('Enter');
  };

  await test.step('pair, and turn notifications on', async () => {
    await pair(page, relay);
    await installed(page);
    await page.getByRole('button', { name: 'Turn on notifications' }).click();
    await expect(page.getByText('Notifications are on')).toBeVisible();
  });

  const release = gate.hold(3);
  await test.step('preview, start, and watch it progress', async () => {
    await paste(feed);
    await expect(page.getByRole('region', { name: 'Field Notes' })).toContainText('7 episodes, all with transcripts');
    await page.getByRole('button', { name: 'Add 5 episodes' }).click();
    await expect(page.getByRole('progressbar')).toHaveAttribute('value', '4');
    await expect(page.getByLabel("The job's log")).toContainText('Soil health with Tomas Okafor');
    await expect(page.getByRole('button', { name: /Cancel/ })).toBeVisible();
  });

  await test.step('with the app closed, a push says what was added, and a tap opens the job', async () => {
    const jobPage = page.url();
    page = await context.newPage();
    await first.close();
    release();
    await deliverPush(page, relay.url, (await push.received(/Field Notes/)).text);
    await expect.poll(() => shownNotifications(context)).toHaveLength(1);
    const [{ title, body }] = await shownNotifications(context);
    expect(`${title} ${body}`).toMatch(/Field Notes.*5 episodes/);

    await page.goto(relay.url);
    await expect(page.locator('[data-synced]')).toBeAttached();
    await tapNotification(context, title);
    await expect(page).toHaveURL(jobPage);
  });

  await test.step('the library has the episodes', async () => {
    await tab(page, 'Library').click();
    await expect(page.getByText('5 episodes', { exact: true })).toBeVisible();
  });

  await test.step('with no network it cold-starts on the graph, and a node opens down to its quotes', async () => {
    await context.setOffline(true);
    await page.close();
    page = await context.newPage();
    await page.goto(`${relay.url}/graph`);
    await expect(page.getByText(/Last updated/)).toBeVisible();
    await expect(page.locator('canvas').first()).toBeVisible();
    await expect(page.getByText(/^\d+ nodes$/)).toBeVisible();
    await page.getByRole('button', { name: 'Find in the graph' }).click();
    await page.getByRole('dialog').getByLabel('Name').fill('Night trains with');
    await page
      .getByRole('dialog')
      .getByRole('button', { name: /Night trains with Elena/ })
      .first()
      .click();
    await expect(
      subjectSheet(page).locator('blockquote').filter({ hasText: 'The biggest problem with night trains' }),
    ).toContainText('0:10');
  });

  await test.step('a feed pasted while the relay is stopped waits, and starts exactly once', async () => {
    await relay.stop();
    await context.setOffline(false);
    await page.goto(relay.url);
    await paste(publisher.publish(1, { slug: 'second', title: 'Second Show' }));
    await page.getByRole('button', { name: /when .* back/i }).click();
    const waiting = page.getByRole('list', { name: 'Waiting to be sent' });
    await expect(waiting).toContainText('Waiting for the relay');
    const otherTab = await context.newPage();
    await otherTab.goto(`${relay.url}/library`);
    await expect(otherTab.getByText('5 episodes', { exact: true })).toBeVisible();

    await relay.start();
    await expect(otherTab.getByText('6 episodes', { exact: true })).toBeVisible();
    await expect(waiting).toBeHidden();
    expect((await relay.list('/api/jobs')).map((job) => job.title)).toEqual(['Second Show', 'Field Notes']);
  });
});
