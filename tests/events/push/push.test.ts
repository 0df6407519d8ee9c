import { expect, test } from 'vitest';
import { pushHeaders } from '../../../server/events/push/compose.ts';
import { checkEndpoint } from '../../../server/events/push/endpoint.ts';
import { parseSettings } from '../../../server/platform/settings/parse.ts';
import { openRelay } from '../../support/in-process.ts';
import { until } from '../../support/loopback.ts';
import { servePushService } from '../../support/push-service.ts';
import { drained, notify, setClock } from '../set-up.ts';

async function subscribed(environment = {}) {
  const [relay, push] = [await openRelay(environment), await servePushService()];
  const subscription = push.subscribe();
  const { id } = await relay.api('POST', '/api/push/subscriptions', subscription);
  return { relay, push, subscription, id };
}

/** Calls as a paired browser makes them. */
async function browserOf(relay: Awaited<ReturnType<typeof openRelay>>, role: string) {
  const { code } = await relay.api('POST', '/api/pairings', { role });
  const paired = await relay.request('POST', '/api/session', { code, name: 'Phone' }, { authorization: '' });
  const headers = { authorization: '', cookie: paired.headers.get('set-cookie')!.split(';')[0]! };
  const api = (method: string, path: string, body?: unknown) => relay.api(method, path, body, headers);
  return { id: (await paired.json()).id, api };
}

test('a push is one declarative payload with absolute links, and the key outlives a restart', async () => {
  const { relay, push } = await subscribed({ EARSHOT_PUBLIC_URL: 'https://earshot.example.org' });
  const { key } = await relay.api('GET', '/api/push/key');
  const { id } = await notify(relay, 'Hello', { body: 'World', link: '/library' });
  const { payload, headers } = await push.received(/Hello/);
  expect(payload).toMatchObject({
    web_push: 8030,
    app_badge: 1,
    notification: {
      body: 'World',
      navigate: 'https://earshot.example.org/library',
      tag: id,
      app_badge: 1,
      data: { id },
    },
  });
  expect(headers.authorization).toContain(`k=${key}`);
  await relay.stop();
  expect(await (await openRelay({ EARSHOT_DATA_DIR: relay.dataDir })).api('GET', '/api/push/key')).toEqual({ key });
});

test('the longest event fills the 4,096 bytes and no more', async () => {
  const { relay, push } = await subscribed();
  await notify(relay, '😀'.repeat(500), { body: 'a'.repeat(9000), link: `https://example.org/${'x'.repeat(1970)}` });
  await push.received(/😀…$/);
  expect(push.requests.map(({ body }) => body.length)).toEqual([4096]);
});

test('a recovery shares the tag and topic of its failure, but Apple is never sent a topic', async () => {
  const { relay, push } = await subscribed();
  for (const title of ['Down', 'Up']) await notify(relay, title, { group: 'db' });
  const [down, up] = [await push.received(/Down/), await push.received(/Up/)];
  expect([up.payload.notification.tag, up.headers.topic, down.headers.topic]).toEqual(
    Array(3).fill(down.payload.notification.tag),
  );
  expect(pushHeaders(new URL('https://web.push.apple.com/x'), { type: 'custom', tag: 'abcd' })).not.toHaveProperty(
    'topic',
  );
});

test('a subscription is kept through a 403 and a 500, and dropped when its service says that it is gone', async () => {
  const { relay, push, subscription } = await subscribed();
  const checkups = () => relay.list('/api/push/subscriptions');
  for (const status of [403, 500]) {
    push.intercept = () => [status, 'BadJwtToken'];
    await notify(relay, `During ${status}`);
    await expect.poll(checkups).toMatchObject([{ state: 'failing', problem: `It answered ${status} (BadJwtToken).` }]);
    push.intercept = () => undefined;
    await drained(relay);
  }
  expect(push.pushes).toHaveLength(2);
  expect(JSON.stringify(await checkups())).not.toContain(new URL(subscription.endpoint).pathname);

  push.gone.add(subscription.endpoint);
  await notify(relay, 'Too late');
  await expect.poll(checkups).toEqual([]);
  expect(await relay.api('POST', '/api/push/subscriptions', subscription)).toMatchObject({ wasGone: true });
});

test("a browser has one subscription, sees no other's, is missed when it goes, and loses it when revoked", async () => {
  const { relay, push } = await subscribed();
  const phone = await browserOf(relay, 'viewer');
  const subscribe = (subscription: object) =>
    phone.api('POST', '/api/push/subscriptions', { ...subscription, origin: 'https://home.example.org' });
  const [first, second] = [push.subscribe(), push.subscribe()];
  const { id } = await subscribe(first);
  expect([await subscribe(first), await subscribe(second)]).toMatchObject([{ id }, { id }]);
  expect((await phone.api('GET', '/api/push/subscriptions')).items).toMatchObject([{ id, name: 'Phone' }]);
  await notify(relay, 'Hello', { link: '/graph' });
  await drained(relay);
  const own = push.pushes.filter(({ payload }) => payload.notification.data.role === 'viewer');
  expect(own).toMatchObject([
    { endpoint: second.endpoint, payload: { notification: { navigate: 'https://home.example.org/graph' } } },
  ]);

  push.gone.add(second.endpoint);
  await notify(relay, 'Again');
  await push.received(/Pushes to Phone have stopped/);

  await subscribe(push.subscribe());
  await relay.api('DELETE', `/api/devices/${phone.id}`);
  expect(await relay.list('/api/push/subscriptions')).toMatchObject([{ name: 'Script' }]);
});

test('the check-up warns of pushes that are accepted and not shown, until a receipt comes', async () => {
  const [relay, push] = [await openRelay(), await servePushService()];
  const phone = await browserOf(relay, 'operator');
  const { id } = await phone.api('POST', '/api/push/subscriptions', { ...push.subscribe(), installed: true });
  expect(await phone.api('POST', `/api/push/subscriptions/${id}/test`)).toMatchObject({ sent: true });
  const { sentAt } = (await until(() => push.pushes[0])).payload.notification.data;
  setClock(Date.now() + 60_000);
  expect(await relay.list('/api/push/subscriptions')).toMatchObject([
    { installed: true, acceptedAt: sentAt, shownAt: null, notShown: true },
  ]);
  expect(await phone.api('PATCH', `/api/push/subscriptions/${id}`, { shown: sentAt })).toMatchObject({
    shownAt: sentAt,
    notShown: false,
  });
});

test('a subscription with a bad key, or on a host that is not allowed, is refused with its cause', async () => {
  const [relay, push] = [await openRelay({ EARSHOT_ALLOW_HOSTS: undefined }), await servePushService()];
  const good = push.subscribe();
  const refusalOf = async (body: object) =>
    (await (await relay.request('POST', '/api/push/subscriptions', body)).json()).detail;
  expect(await refusalOf(good)).toContain('EARSHOT_ALLOW_HOSTS');
  expect(await refusalOf({ ...good, keys: { ...good.keys, p256dh: 'B'.repeat(87) } })).toContain('keys.p256dh');
  expect(await refusalOf({ ...good, keys: { ...good.keys, auth: 'abc' } })).toContain('keys.auth');
  expect(await refusalOf({ ...good, endpoint: 'nowhere' })).toContain('endpoint');
});

test('only known push services over https pass without an allowance', () => {
  for (const host of [
    'fcm.googleapis.com',
    'web.push.apple.com',
    'wns2-a.notify.windows.com',
    'updates.push.services.mozilla.com',
  ]) {
    expect(() => checkEndpoint(`https://${host}/x`, [])).not.toThrow();
    for (const near of [`http://${host}/x`, `https://${host}.example.org/x`, `https://${host}:8443/x`]) {
      expect(() => checkEndpoint(near, [])).toThrow('not a known push service');
    }
  }
});

test('a contact that Apple would refuse stops the start', () => {
  for (const contact of [
    'https://localhost',
    'mailto:me@localhost',
    'me@pi.local',
    'mailto: me@example.org',
    '<me@example.org>',
  ]) {
    expect(() => parseSettings({ EARSHOT_PUSH_CONTACT: contact })).toThrow('EARSHOT_PUSH_CONTACT');
  }
  expect(parseSettings({ EARSHOT_PUSH_CONTACT: 'me@example.org' }).EARSHOT_PUSH_CONTACT).toBe('mailto:me@example.org');
});
