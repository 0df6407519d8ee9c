import { expect, installed, pair, screenFaults, tab, test } from '../../support/browser.ts';
import { addChannel } from '../../support/chat-services.ts';
import { PHONE } from '../../support/chromium.ts';
import { startJobGate } from '../../support/job-gate.ts';
import { until } from '../../support/loopback.ts';
import { startPublisher } from '../../support/publisher.ts';
import {
  allowPushes,
  deliverPush,
  servePushService,
  shownNotifications,
  tapNotification,
} from '../../support/push-service.ts';
import { spawnRelay } from '../../support/relay.ts';
import { drained, notify } from '../set-up.ts';

test('pushes are turned on in a tap, always shown, replaced by their recovery, acted on and renewed', async ({
  page,
  context,
  relay,
}) => {
  const push = await servePushService();
  await allowPushes(context, push);
  await pair(page, relay);
  await installed(page);
  await page.getByRole('button', { name: 'Turn on notifications' }).click();
  await expect(page.getByRole('button', { name: 'Turn on notifications' })).toBeHidden();
  const arrive = async (title: RegExp) => deliverPush(page, relay.url, (await push.received(title)).text);
  const shown = () => shownNotifications(context);

  await page.goto(`${relay.url}/settings/notifications`);
  await page.getByRole('button', { name: 'Send a test' }).click();
  await expect(page.getByText('Waiting for the device to show it')).toBeVisible();
  await arrive(/Test from Earshot/);
  await expect(page.getByText('The test arrived and was shown.')).toBeVisible();
  expect(await screenFaults(page)).toEqual([]);
  await tapNotification(context, 'Test from Earshot');

  await notify(relay, 'Stack down', { type: 'stack.down', group: 'stack' });
  await arrive(/Stack down/);
  await expect.poll(shown).toEqual([{ title: 'Stack down', body: '', actions: ['Snooze 1 h'] }]);
  await notify(relay, 'Stack back', { type: 'stack.up', group: 'stack', link: '/settings/appearance' });
  await arrive(/Stack back/);
  await expect.poll(shown).toEqual([{ title: 'Stack back', body: '', actions: [] }]);
  await tapNotification(context, 'Stack back');
  await expect(page.getByRole('heading', { name: 'Theme' })).toBeVisible();

  await notify(relay, 'Tests failed', { type: 'ci.failed' });
  await arrive(/Tests failed/);
  await expect.poll(shown).toHaveLength(1);
  await tapNotification(context, 'Tests failed', 'Snooze 1 h');
  await expect.poll(() => relay.list('/api/mutes')).toMatchObject([{ type: 'ci.failed' }]);

  await deliverPush(page, relay.url, 'not JSON');
  await expect.poll(shown).toMatchObject([{ title: 'Earshot' }]);

  // The service ends the subscription, and the browser goes on offering it.
  const ended = push.pushes[0]!.endpoint;
  push.gone.add(ended);
  await notify(relay, 'Missed');
  await until(async () => (await relay.list('/api/events?type=channel.paused')).length > 0);
  await page.goto(`${relay.url}/settings/notifications`);
  await expect(async () => {
    await notify(relay, 'Renewed', { type: 'backup.succeeded' });
    await drained(relay);
    expect(push.pushes.at(-1)!.endpoint).not.toBe(ended);
  }).toPass();

  await page.getByRole('button', { name: 'Turn off on this device' }).click();
  await expect.poll(() => relay.list('/api/push/subscriptions')).toEqual([]);
});

test('the inbox works with the relay stopped, and what is read there is read on other devices', async ({
  page,
  browser,
  relay,
}) => {
  await notify(relay, 'Deploy succeeded: site', { type: 'deploy.succeeded' });
  await notify(relay, '<b>Disk</b> is full', {
    severity: 'error',
    body: 'On the big one.',
    link: 'https://example.org/disk',
  });
  await notify(relay, 'Tests failed', { type: 'ci.failed' });
  const viewer = await browser.newPage(PHONE);
  await pair(viewer, relay, 'viewer');
  await pair(page, relay);
  await installed(page);
  const status = page.getByRole('region', { name: 'Status' });
  await expect(status).toContainText('2 alerts need a look');
  await expect(status).toContainText('$0.00 of $1');
  await expect(status.getByRole('link', { name: /Last deploy/ })).toBeVisible();

  await relay.stop();
  await page.goto(`${relay.url}/activity/alerts`);
  const rows = page.getByRole('list', { name: 'Alerts' }).getByRole('listitem');
  await expect(rows).toHaveCount(3);
  await page.setViewportSize({ width: 320, height: 700 });
  expect(await screenFaults(page)).toEqual([]);
  await page.getByRole('button', { name: 'Problems' }).click();
  await expect(rows).toHaveCount(2);
  await rows.getByRole('link', { name: /<b>Disk<\/b> is full/ }).click();
  await expect(page.getByRole('link', { name: 'Open on example.org' })).toBeVisible();
  await page.goBack();
  await expect(page.getByRole('dialog')).toBeHidden();
  await rows.filter({ hasText: 'Tests failed' }).getByRole('button', { name: 'Snooze 1 h' }).click();
  await expect(tab(page, 'Activity')).toContainText('1 unread');

  await relay.start();
  await expect.poll(() => relay.list('/api/mutes')).toMatchObject([{ type: 'ci.failed' }]);
  await expect(tab(viewer, 'Activity')).toContainText('1 unread');
  await tab(page, 'Home').click();
  await expect(status).toContainText('All is well');

  // A viewer's marks stay on its own device.
  await notify(relay, 'Backup failed', { type: 'backup.failed' });
  await viewer.goto(`${relay.url}/activity/alerts`);
  await expect(viewer.getByRole('link', { name: /Backup failed/ })).toBeVisible();
  await expect(viewer.getByRole('button', { name: 'Snooze 1 h' })).toHaveCount(0);
  await viewer.getByRole('button', { name: 'Mark all as read' }).click();
  await expect(tab(viewer, 'Activity')).not.toContainText('unread');
  await expect(tab(page, 'Activity')).toContainText('2 unread');
  await viewer.close();
});

test('a channel is added, tested, replayed and removed from the phone, with secrets masked', async ({
  page,
  relay,
}) => {
  const slack = await addChannel(relay, 'slack');
  await relay.api('DELETE', `/api/channels/${slack.id}`);
  await pair(page, relay);
  await page.goto(`${relay.url}/settings/channels`);
  const sheet = page.getByRole('dialog');
  await page.getByRole('button', { name: 'Add a channel' }).click();
  await sheet.getByLabel('Address').fill(slack.url);
  await sheet.getByLabel('Name').fill('Ops room');
  await sheet.getByRole('button', { name: 'Errors only' }).click();
  await sheet.getByRole('button', { name: 'Add channel' }).click();
  await sheet.getByRole('button', { name: 'Test', exact: true }).click();
  await expect(sheet.getByText('Sent.')).toBeVisible();
  await sheet.getByRole('button', { name: 'Close' }).click();

  slack.intercept = () => [400, 'invalid_payload'];
  await notify(relay, 'Filtered out');
  await notify(relay, 'Refused at first', { severity: 'error' });
  await drained(relay);
  slack.intercept = () => undefined;
  await page.getByRole('button', { name: 'Delivery log' }).click();
  await sheet.getByText('Refused at first').click();
  await expect(sheet.getByText('It answered 400 (invalid_payload).')).toBeVisible();
  await sheet.getByRole('button', { name: 'Replay all failures' }).click();
  await expect.poll(() => slack.messages.map(({ text }) => text)).toEqual(['Test from Earshot', 'Refused at first']);
  await sheet.getByRole('button', { name: 'Close' }).click();

  await page.getByLabel('Hold alerts back').check();
  await page.getByLabel('From', { exact: true }).fill('23:15');
  await expect
    .poll(async () => (await relay.api('GET', '/api/quiet-hours')).hours)
    .toEqual({ from: '23:15', to: '07:00', allow: 'error' });
  await page.getByText('Grafana', { exact: true }).click();
  await expect(page.getByText(`${relay.url}/hooks/grafana?token=••••••••`)).toBeVisible();
  expect(await screenFaults(page)).toEqual([]);

  page.once('dialog', (dialog) => void dialog.accept());
  await page.getByRole('button', { name: /Ops room/ }).click();
  await sheet.getByRole('button', { name: 'Remove' }).click();
  await expect(page.getByText('Ops room')).toHaveCount(0);
  expect(await relay.list('/api/channels')).toEqual([]);
});

test('a job is retried from its notification and from the inbox, and its log opens', async ({ page, context }) => {
  const [gate, publisher, push] = [await startJobGate(), await startPublisher(), await servePushService()];
  const relay = await spawnRelay(gate.environment);
  await relay.api('POST', '/api/push/subscriptions', push.subscribe());
  await context.grantPermissions(['notifications']);
  await pair(page, relay);
  await installed(page);
  gate.hold(1);
  const cancel = async (id: string) => {
    await relay.api('POST', `/api/jobs/${id}/cancel`);
    await relay.jobEnded(id);
  };
  const retryOf = (id: string) => until(async () => (await relay.api('GET', `/api/jobs/${id}`)).retriedAs);

  const { id: first } = await relay.api('POST', '/api/jobs', { input: publisher.publish(1) });
  await cancel(first);
  const { text, payload } = await push.received(/Field Notes/);
  await deliverPush(page, relay.url, text);
  await expect.poll(() => shownNotifications(context)).toMatchObject([{ actions: ['Retry job', 'Open log'] }]);
  await tapNotification(context, payload.notification.title, 'Retry job');
  const second = await retryOf(first);
  await cancel(second);

  const [event] = await relay.list('/api/events');
  await page.goto(`${relay.url}/activity/alerts?event=${event.id}`);
  await page.getByRole('dialog').getByRole('button', { name: 'Retry job' }).click();
  await retryOf(second);
  await expect(page.getByRole('button', { name: 'Retry job' })).toHaveCount(0);
  await page.getByRole('dialog').getByRole('button', { name: 'Open log' }).click();
  await expect(page).toHaveURL(`${relay.url}/activity/jobs/${second}#log`);
});
