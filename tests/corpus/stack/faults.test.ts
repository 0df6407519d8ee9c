// A stack on a bad day, and a relay that is killed at the worst moment.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sendJson, until } from '../../support/loopback.ts';
import { startPublisher } from '../../support/publisher.ts';
import { spawnRelay } from '../../support/relay.ts';
import { startStack, VERSIONS, type StandInStack } from '../../support/stack/server.ts';
import { connect, helpersFor, nowhere, RUN, settingsFor } from './connect.ts';

type Fault = NonNullable<StandInStack['intercept']>;

const FAULTS: Fault[] = [
  (_, response) => response.destroy(),
  (_, response) => response.writeHead(502).end('<html>Bad Gateway</html>'),
  (_, response) => response.writeHead(500).end('Internal Server Error'),
  (_, response) => response.writeHead(429).end(),
  (_, response) => response.writeHead(200, { 'content-type': 'text/html' }).end('<html>Sign in</html>'),
  (_, response) => response.writeHead(200).end(Buffer.from([0xff, 0xfe, 0, 1, 2])),
  (_, response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end('not gzip'),
  (_, response) =>
    response.writeHead(200, { 'content-length': 999 }).write('{"items": [', () => response.destroy()) || true,
  (_, response) => (sendJson(response, { items: [null, 7], total: 0, jobs: 'none', nodes: 3 }), true),
];

test.each(VERSIONS)('a %s stack that flaps and sends garbage loses nothing and is paid once', async (version) => {
  const [stack, publisher] = [await startStack(version), await startPublisher()];
  stack.disk.addEpisode(RUN, { guid: 'kept' });
  const relay = await connect(stack);
  const { cursor } = await relay.api('GET', '/api/sync');
  stack.jobs.held = true;
  const { id } = await relay.api('POST', '/api/jobs', { input: publisher.publish(2) });
  await relay.jobWhen(id, ({ state }) => state === 'running');

  const dice = fc.sample(fc.nat(FAULTS.length * 3), 120);
  stack.intercept = (...given) => FAULTS[dice.pop() ?? -1]?.(...given);
  for (let number = 0; number < 8; number++) stack.disk.addEpisode(RUN, { guid: `new-${number}` });
  await stack.jobs.finish();
  while (dice.length > 0) await relay.request('POST', '/api/mirror');

  expect((await relay.jobEnded(id)).state).toBe('succeeded');
  expect((await relay.mirror(true)).unreadable).toEqual([]);
  const episodes = await relay.synced('episodes');
  expect(episodes.map(({ hasGi, hasKg, hasTranscript }) => hasGi && hasKg && hasTranscript)).toEqual(
    Array(11).fill(true),
  );
  const { changes } = await relay.api('GET', `/api/sync?cursor=${cursor}`);
  expect(changes.filter(({ kind, value }: any) => kind === 'episodes' && (value?.guid ?? 'kept') === 'kept')).toEqual(
    [],
  );
  expect(stack.jobs.all).toHaveLength(1);
  expect(await relay.jobEvents()).toHaveLength(1);
});

test('a reply that never ends is given up, and a file over the limit is skipped', async () => {
  const stack = await startStack('2.7');
  const stem = stack.disk.addEpisode(RUN, { guid: 'huge' });
  stack.disk.write(`${stem}.kg.json`, { nodes: [], padding: 'x'.repeat(21 * 2 ** 20) });
  const relay = await connect(stack);
  expect((await relay.episode('huge')).notice).toContain('over 20 MB');
  await relay.stop();

  stack.intercept = (_, response) => response.writeHead(200).write('{"items": [') || true;
  const settings = settingsFor(stack, { EARSHOT_DATA_DIR: relay.dataDir, EARSHOT_STACK_TIMEOUT_SECONDS: '0.2' });
  const impatient = helpersFor(await spawnRelay(settings));
  expect((await impatient.refusal('POST', '/api/mirror')).code).toBe('stack-timeout');
  expect(await impatient.guids()).toEqual(['huge']);
});

test('a relay killed during a mirror pass goes on where it stopped', async () => {
  const stack = await startStack('2.6');
  for (let number = 0; number < 80; number++) stack.disk.addEpisode(RUN, { guid: `e${number}` });
  const reads = () => stack.asked(/gi\.json$/).length;
  stack.intercept = ({ url }) => url.pathname.endsWith('gi.json') && reads() > 70;
  const relay = await spawnRelay(settingsFor(stack));
  const { guids, mirror } = helpersFor(relay);
  await until(() => reads() === 76);
  const stored = (await guids()).length;
  await relay.kill();
  expect(stored).toBeGreaterThan(0);

  stack.intercept = null;
  stack.requests.length = 0;
  await relay.start();
  await mirror();
  expect(await guids()).toHaveLength(80);
  expect(reads()).toBeLessThanOrEqual(80 - stored);
});

test.each(VERSIONS)('a relay killed while its POST is with a %s stack finds the job again', async (version) => {
  const [stack, publisher] = [await startStack(version), await startPublisher()];
  stack.intercept = ({ method, url }, _, answer) =>
    method === 'POST' && url.pathname === '/api/jobs' && (answer(nowhere()), true);
  const relay = await spawnRelay(settingsFor(stack));
  const { id } = await relay.api('POST', '/api/jobs', { input: publisher.publish(2) });
  await until(() => stack.jobs.all[0]?.record.status === 'succeeded');
  await relay.kill();

  await relay.start();
  expect(await relay.jobEnded(id)).toMatchObject({ state: 'succeeded', added: 2, costUsd: 0.5 });
  expect(stack.jobs.all).toHaveLength(1);
  expect(await relay.list('/api/jobs')).toHaveLength(1);
  expect(await helpersFor(relay).jobEvents()).toHaveLength(1);
});
