import { describe, expect, test } from 'vitest';
import { inNextCommit } from '../../../server/events/alerts/group-commit.ts';
import { pruneEvents } from '../../../server/events/alerts/inbox.ts';
import { raiseEvent } from '../../../server/events/alerts/raise.ts';
import { deliveryCounts } from '../../../server/events/outbox/counts.ts';
import { addChannel } from '../../support/chat-services.ts';
import { openRelay } from '../../support/in-process.ts';
import { until } from '../../support/loopback.ts';
import { channelNow, drained, notify, setClock } from '../set-up.ts';

const HOUR = 3_600_000;
const titlesOf = ({ messages }: { messages: any[] }): string[] =>
  messages.map((message) => message.title ?? message.data.title);

/** Each new event is an attempt, so this goes through many failures without waiting out their backoff. */
const nudgeUntil = (relay: Parameters<typeof notify>[0], isDone: () => boolean | Promise<boolean>) =>
  until(async () => (await isDone()) || !(await notify(relay, 'nudge')));

describe('retries', () => {
  test('a failure is tried again under the same id, and the log shows each attempt', async () => {
    const relay = await openRelay();
    const hook = await addChannel(relay, 'webhook');
    hook.intercept = () => (hook.requests.length === 1 ? [503] : undefined);
    const { id } = await notify(relay, 'Once');
    await drained(relay);
    expect(hook.requests.map(({ headers }) => headers['webhook-id'])).toEqual([id, id]);
    expect(await relay.list('/api/deliveries')).toMatchObject([
      { title: 'Once', state: 'sent', attempts: [{ status: 503 }, { status: 204 }] },
    ]);
    expect(deliveryCounts(relay.relay)).toEqual([{ kind: 'webhook', state: 'sent', count: 1 }]);
  });

  test('Retry-After holds back the whole channel, through a restart too, and a hanging one delays no other', async () => {
    const first = await openRelay();
    const [limited, hanging, healthy] = [
      await addChannel(first, 'home-assistant'),
      await addChannel(first, 'slack'),
      await addChannel(first, 'webhook'),
    ];
    limited.intercept = () => (limited.requests.length === 1 ? [429, '', { 'retry-after': '3600' }] : undefined);
    hanging.intercept = () => new Promise(() => undefined);
    await notify(first, 'one');
    await until(async () => (await channelNow(first, limited.id)).problem && healthy.messages.length === 1);
    await first.stop();

    const relay = await openRelay({ EARSHOT_DATA_DIR: first.dataDir });
    await notify(relay, 'two');
    await until(() => titlesOf(healthy).includes('two'));
    expect(limited.requests).toHaveLength(1);

    setClock(Date.now() + HOUR);
    await notify(relay, 'three');
    await expect.poll(() => titlesOf(limited)).toEqual(['one', 'two', 'three']);
  });

  test('after a day of failing nothing is given up, the others hear of it, and one answer drains the backlog', async () => {
    const relay = await openRelay();
    const [failing, other] = [
      await addChannel(relay, 'webhook', { name: 'Pager' }),
      await addChannel(relay, 'home-assistant', { types: ['channel.failing'] }),
    ];
    failing.intercept = () => [500];
    await notify(relay, 'first');
    await until(async () => (await channelNow(relay, failing.id)).problem);
    setClock(Date.now() + 25 * HOUR);
    const [{ id }] = await relay.list('/api/deliveries');
    for (let index = 0; index < 12; index++) await notify(relay, `more ${index}`);
    await nudgeUntil(relay, () => other.messages.length > 0);
    expect(titlesOf(other)).toEqual(['Alerts to Pager are failing']);
    expect(await channelNow(relay, failing.id)).toMatchObject({ state: 'failing', failed: 0 });

    failing.intercept = () => undefined;
    await notify(relay, 'last');
    await drained(relay);
    const sent: string[] = (await relay.list('/api/events'))
      .filter(({ type }) => type === 'custom')
      .map(({ title }) => title);
    expect(titlesOf(failing).sort()).toEqual(sent.sort());
    expect((await relay.list('/api/deliveries')).find((delivery) => delivery.id === id).state).toBe('sent');
  });

  test('one message that is always refused does not hold up the rest', async () => {
    const relay = await openRelay();
    const assistant = await addChannel(relay, 'home-assistant');
    assistant.intercept = ({ body }) => (body.includes('poison') ? [500] : undefined);
    for (const title of ['poison', 'a', 'b', 'c']) await notify(relay, title);
    await expect.poll(() => titlesOf(assistant)).toEqual(['a', 'b', 'c']);
  });
});

describe('dead channels', () => {
  test('one that is gone is paused, reported through the others, and gets what it missed once it is fixed', async () => {
    const relay = await openRelay();
    const [dead, other] = [await addChannel(relay, 'slack', { name: 'Ops' }), await addChannel(relay, 'webhook')];
    dead.intercept = () => [410, 'channel_is_archived'];
    await notify(relay, 'one');
    await expect.poll(() => titlesOf(other).sort()).toEqual(['Alerts to Ops have stopped', 'one']);
    await notify(relay, 'two');
    await drained(relay);
    expect(dead.requests).toHaveLength(1);
    expect(await channelNow(relay, dead.id)).toMatchObject({
      state: 'paused',
      failed: 2,
      problem: 'It answered 410 (channel_is_archived).',
    });
    expect((await relay.request('POST', '/api/deliveries/replay', { channelId: dead.id })).status).toBe(409);

    dead.intercept = () => undefined;
    await relay.api('PATCH', `/api/channels/${dead.id}`, { paused: false });
    await expect.poll(() => dead.messages.map(({ text }) => text)).toEqual(['one', 'two']);
  });

  test('one that has failed for two days is paused', async () => {
    const relay = await openRelay();
    const hook = await addChannel(relay, 'webhook');
    hook.intercept = () => [500];
    await notify(relay, 'first');
    await until(async () => (await channelNow(relay, hook.id)).problem);
    setClock(Date.now() + 49 * HOUR);
    await nudgeUntil(relay, async () => (await channelNow(relay, hook.id)).state === 'paused');
    expect(await relay.list('/api/events?type=channel.paused')).toHaveLength(1);
    expect(await relay.list('/api/deliveries?state=pending')).toEqual([]);
  });

  test('a refused message fails alone, and is replayed singly or with all failures', async () => {
    const relay = await openRelay();
    const slack = await addChannel(relay, 'slack');
    slack.intercept = () => [400, 'invalid_payload'];
    for (const title of ['a', 'b', 'c']) await notify(relay, title);
    await drained(relay);
    slack.intercept = () => undefined;
    const [newest] = await relay.list('/api/deliveries?state=failed');
    await relay.api('POST', `/api/deliveries/${newest.id}/replay`);
    await drained(relay);
    expect(await relay.api('POST', '/api/deliveries/replay')).toEqual({ replayed: 2 });
    await drained(relay);
    expect(slack.messages.map(({ text }) => text)).toEqual(['c', 'a', 'b']);
  });
});

describe('silence', () => {
  test('a storm is one summary for people, and every event for the webhook and the inbox', async () => {
    const relay = await openRelay();
    const [people, hook] = [await addChannel(relay, 'home-assistant'), await addChannel(relay, 'webhook')];
    relay.relay.db.transaction(() => {
      for (let index = 0; index < 60; index++)
        raiseEvent(relay.relay, { key: `k${index}`, type: 'alert.firing', title: `Disk ${index}` });
      raiseEvent(relay.relay, { key: 'job', type: 'job.succeeded', title: 'A show finished' });
    });
    await drained(relay);
    expect(titlesOf(people)).toEqual(['A show finished', '60 alerts in one summary']);
    expect(people.messages[1].message).toMatch(/^60 × Alert firing\n• Disk 59\n[^]*…and 48 more in the inbox\.$/);
    expect([hook.messages.length, (await relay.list('/api/events')).length]).toEqual([61, 61]);
  });

  test("quiet hours in the operator's zone hold back the mild until they end, and never the webhook", async () => {
    setClock('2030-01-10T14:30:00Z');
    const relay = await openRelay({ EARSHOT_TIME_ZONE: 'Asia/Tokyo' });
    const [people, hook] = [await addChannel(relay, 'home-assistant'), await addChannel(relay, 'webhook')];
    await relay.api('PUT', '/api/quiet-hours', { hours: { from: '22:00', to: '07:00' } });
    await notify(relay, 'mild', { severity: 'warning' });
    await notify(relay, 'severe', { severity: 'error' });
    await until(() => hook.messages.length === 2 && people.messages.length > 0);
    expect(titlesOf(people)).toEqual(['severe']);

    setClock('2030-01-10T22:00:01Z');
    await notify(relay, 'morning');
    await expect.poll(() => titlesOf(people)).toEqual(['severe', 'mild', 'morning']);
  });

  test('a mute covers its type or feed until it expires, and a later snooze does not shorten it', async () => {
    const relay = await openRelay();
    const [people, hook] = [await addChannel(relay, 'home-assistant'), await addChannel(relay, 'webhook')];
    const hence = (hours: number) => new Date(Date.now() + hours * HOUR).toISOString();
    const raise = (title: string, type: 'ci.failed' | 'job.failed', feedId?: string) =>
      raiseEvent(relay.relay, { key: title, title, type, feedId });
    await relay.api('POST', '/api/mutes', { type: 'ci.failed', until: hence(1) });
    const forever = await relay.api('POST', '/api/mutes', { feedId: 'noisy', until: null });
    expect(await relay.api('POST', '/api/mutes', { feedId: 'noisy', until: hence(1) })).toEqual(forever);
    raise('muted type', 'ci.failed');
    raise('muted feed', 'job.failed', 'noisy');
    raise('other feed', 'job.failed', 'calm');
    await drained(relay);
    setClock(Date.now() + 2 * HOUR);
    await relay.api('DELETE', `/api/mutes/${forever.id}`);
    raise('expired', 'ci.failed', 'noisy');
    await drained(relay);
    expect(titlesOf(people)).toEqual(['other feed', 'expired']);
    expect(hook.messages).toHaveLength(4);
    expect(await relay.list('/api/mutes')).toEqual([]);
  });
});

describe('storage', () => {
  test('an event that is rolled back is not stored or sent, and fails alone in a shared commit', async () => {
    const relay = await openRelay();
    const hook = await addChannel(relay, 'webhook');
    const writes = ['a', 'bad', 'b'].map((title) =>
      inNextCommit(relay.relay, () => {
        raiseEvent(relay.relay, { key: title, type: 'custom', title });
        if (title === 'bad') throw new Error('Undone');
      }),
    );
    expect((await Promise.allSettled(writes)).map(({ status }) => status)).toEqual([
      'fulfilled',
      'rejected',
      'fulfilled',
    ]);
    await drained(relay);
    expect(titlesOf(hook).sort()).toEqual(['a', 'b']);
  });

  test('retention removes the oldest by count and by age, with their log, but none that still waits', async () => {
    const relay = await openRelay({ EARSHOT_EVENTS_KEPT: '3' });
    const hook = await addChannel(relay, 'webhook');
    hook.intercept = ({ body }) => (body.includes('stuck') ? new Promise(() => undefined) : undefined);
    for (const title of ['stuck', 'a', 'b', 'c', 'd', 'e']) await notify(relay, title);
    await until(async () => (await relay.list('/api/deliveries?state=sent')).length === 5);
    const kept = async () => {
      await pruneEvents(relay.relay);
      return (await relay.synced('events')).map(({ title }) => title);
    };
    expect(await kept()).toEqual(['stuck', 'c', 'd', 'e']);
    expect(await relay.list('/api/deliveries')).toHaveLength(4);
    setClock(Date.now() + 91 * 24 * HOUR);
    expect(await kept()).toEqual(['stuck']);
  });

  test('reading up to a time leaves a later event unread', async () => {
    const relay = await openRelay();
    const [, second, third] = [
      await notify(relay, 'a'),
      await notify(relay, 'b'),
      await notify(relay, 'c'),
      await notify(relay, 'd'),
    ];
    await relay.api('POST', '/api/events/read', { upTo: second.at });
    await relay.api('POST', '/api/events/read', { ids: [third.id, 'evt_unknown'] });
    expect((await relay.list('/api/events')).map(({ read }) => read)).toEqual([false, true, true, true]);
  });
});
