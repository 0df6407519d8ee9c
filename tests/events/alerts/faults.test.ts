import { expect, test } from 'vitest';
import { addChannel } from '../../support/chat-services.ts';
import { servePushService } from '../../support/push-service.ts';
import { spawnRelay } from '../../support/relay.ts';
import { drained, notify } from '../set-up.ts';

const [EVENTS, KILLS] = [1000, 20];

test(
  '1,000 events all arrive, each under one id, through failing, hanging and limiting channels and 20 kills',
  { timeout: 600_000 },
  async () => {
    // Every fifth event is a warning, which is what the push subscription asks for. With no summaries it gets each.
    const relay = await spawnRelay({ EARSHOT_STORM_LIMIT: '0' });
    const [failing, hanging, limiting] = [
      await addChannel(relay, 'webhook'),
      await addChannel(relay, 'webhook'),
      await addChannel(relay, 'webhook'),
    ];
    const push = await servePushService();
    const { id } = await relay.api('POST', '/api/push/subscriptions', push.subscribe());
    await relay.api('PATCH', `/api/push/subscriptions/${id}`, { minSeverity: 'warning' });
    const isWarning = (text: string) => /^Event \d*[05]\b/.test(text);

    let troubled = true;
    const hung: (() => void)[] = [];
    const every = (nth: number, { requests }: { requests: unknown[] }) => troubled && requests.length % nth === 0;
    failing.intercept = (_request, response) => {
      if (every(7, failing)) response.destroy();
      return every(7, failing) || every(3, failing) ? [500] : undefined;
    };
    hanging.intercept = () =>
      every(5, hanging) ? new Promise((resolve) => hung.push(() => resolve([504]))) : undefined;
    limiting.intercept = () => (every(50, limiting) ? [429, '', { 'retry-after': '1' }] : undefined);
    push.intercept = () => (every(10, push) ? [503, 'ServiceUnavailable'] : undefined);

    // Each kill comes while hooks are in flight. As a real sender does, this one repeats what was not acknowledged.
    const acknowledged = new Map<string, string>();
    const unsent = Array.from({ length: EVENTS }, (_, index) => `Event ${index}`);
    for (let round = 1; round <= KILLS + 1; round++) {
      const killAt = round <= KILLS ? Math.floor((round * EVENTS) / (KILLS + 1)) : Infinity;
      let killed: Promise<unknown> | undefined;
      const sender = async () => {
        while (!killed && unsent.length > 0) {
          const title = unsent.shift()!;
          const reply = await notify(relay, title, {
            key: title,
            severity: isWarning(title) ? 'warning' : 'info',
          }).catch(() => null);
          if (reply) acknowledged.set(title, reply.id);
          else unsent.unshift(title);
          if (acknowledged.size >= killAt) killed ??= relay.kill();
        }
      };
      await Promise.all(Array.from({ length: 4 }, sender));
      if (round > KILLS) break;
      expect(await killed).toMatchObject({ code: null });
      await relay.start();
    }
    troubled = false;
    for (const release of hung) release();

    await drained(relay);
    const expected = [...acknowledged].map(([title, id]) => `${title} ${id}`);
    expect(expected).toHaveLength(EVENTS);
    for (const { messages } of [failing, hanging, limiting]) {
      expect(new Set(messages.map(({ data }) => `${data.title} ${data.id}`))).toEqual(new Set(expected));
    }
    const pushed = push.pushes.map(({ payload: { notification } }) => `${notification.title} ${notification.data.id}`);
    expect(new Set(pushed)).toEqual(new Set(expected.filter(isWarning)));
    expect(await relay.list('/api/events')).toHaveLength(EVENTS);
    expect(hung.length).toBeGreaterThan(0);
    expect(relay.logs()).not.toContain('"level":"error"');
  },
);
