import type { Worker } from 'node:worker_threads';
import { expect, test, vi } from 'vitest';
import { openRelay } from '../../support/in-process.ts';
import { startJobGate } from '../../support/job-gate.ts';
import { until } from '../../support/loopback.ts';
import { startPublisher } from '../../support/publisher.ts';

const threads = vi.hoisted((): Worker[] => []);

vi.mock('../../../server/platform/relay/package.ts', async (original) => {
  const real = await original<typeof import('../../../server/platform/relay/package.ts')>();
  const startWorker: typeof real.startWorker = (name, options) => {
    const thread = real.startWorker(name, options);
    if (name === 'episode') threads.push(thread);
    return thread;
  };
  return { ...real, startWorker };
});

test('an episode whose thread dies gets one more, and if that dies too it fails alone', async () => {
  const [gate, publisher] = await Promise.all([startJobGate(), startPublisher()]);
  const relay = await openRelay({ ...gate.environment, EARSHOT_EPISODES_AT_ONCE: '1' });
  gate.hold(2);
  const { id } = await relay.api('POST', '/api/jobs', { input: publisher.publish(2) });
  for (const times of [1, 2]) {
    await until(() => gate.timesReached(2) === times);
    await threads.at(-1)!.terminate();
  }
  expect(await relay.jobEnded(id)).toMatchObject({
    state: 'succeeded',
    episodes: [
      { state: 'failed', note: expect.stringContaining('thread that was working on it ended') },
      { state: 'added' },
    ],
  });
  await expect.poll(() => threads.map(({ threadId }) => threadId)).toEqual([-1, -1, -1]);
});
