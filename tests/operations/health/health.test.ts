import { expect, test, vi } from 'vitest';
import { stackOf } from '../../../server/corpus/stack/current.ts';
import { putRecord } from '../../../server/platform/sync/records.ts';
import type { Job } from '../../../shared/contract/jobs.ts';
import { openRelay } from '../../support/in-process.ts';
import { serve, until } from '../../support/loopback.ts';

const BLANK_JOB = {
  ...Object.fromEntries(
    'feedId costUsd error notice queuePosition retriedAs startedAt endedAt'.split(' ').map((field) => [field, null]),
  ),
  added: 0,
  episodes: [],
  paused: false,
  redo: false,
  adopted: false,
  createdAt: new Date().toISOString(),
};

test('a stack that keeps failing is reported once, across a restart too, and its recovery once', async () => {
  const start = async (environment = {}) => {
    const relay = await openRelay({ EARSHOT_STACK_DOWN_MINUTES: '0.005', ...environment });
    const stack = stackOf(relay.relay);
    const down = { ...stack.status(), problem: { code: 'unreachable', detail: 'It does not answer.' } };
    return { relay, probe: vi.spyOn(stack, 'probe').mockResolvedValue(down) };
  };
  const first = await start();
  await until(async () => (await first.relay.list('/api/events')).length > 0);
  await first.relay.stop();

  const { relay, probe } = await start({ EARSHOT_DATA_DIR: first.relay.dataDir });
  await until(() => probe.mock.calls.length > 5);
  probe.mockRestore();
  await expect
    .poll(() => relay.list('/api/events'))
    .toMatchObject([{ type: 'stack.up' }, { type: 'stack.down', severity: 'error', body: 'It does not answer.' }]);
});

test('a failed probe between good ones is no event', async () => {
  const relay = await openRelay({ EARSHOT_STACK_DOWN_MINUTES: '0.005' });
  const stack = stackOf(relay.relay);
  let probes = 0;
  stack.probe = async () => ({
    ...stack.status(),
    problem: ++probes % 2 ? { code: 'unreachable', detail: 'No.' } : null,
  });
  await until(() => probes > 8);
  expect(await relay.list('/api/events')).toEqual([]);
});

test('a running job that stands still is stalled once, and one that waits at the budget or in the queue is not', async () => {
  const relay = await openRelay({ EARSHOT_STALL_MINUTES: '0.002' });
  const add = (id: string, fields = {}) =>
    putRecord(relay.relay, 'jobs', {
      ...BLANK_JOB,
      id,
      title: id,
      state: 'running',
      done: 2,
      total: 5,
      progressedAt: new Date().toISOString(),
      ...fields,
    } as Job);
  const stalled = async () => (await relay.list('/api/events')).map(({ jobId }) => jobId);
  add('paused', { paused: true });
  add('queued', { state: 'queued' });
  add('stuck');
  await expect.poll(stalled).toEqual(['stuck']);
  add('later');
  await expect.poll(stalled).toEqual(['later', 'stuck']);
});

test('the heartbeat goes on after the monitor has failed', async () => {
  const monitor = await serve((_request, response) => response.writeHead(500).end());
  await openRelay({ EARSHOT_HEARTBEAT_URL: `${monitor.url}/ping/abc?up=1`, EARSHOT_HEARTBEAT_SECONDS: '0.1' });
  await until(() => monitor.requests.length >= 2);
  expect(monitor.requests[1]).toMatchObject({ method: 'GET', url: new URL(`${monitor.url}/ping/abc?up=1`) });
});
