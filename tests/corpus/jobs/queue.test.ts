import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { expect, test } from 'vitest';
import { atEnd, temporaryFolder } from '../../support/clean-up.ts';
import { startJobGate, zoneAtMidday } from '../../support/job-gate.ts';
import { quietPort, until } from '../../support/loopback.ts';
import { needs } from '../../support/needs.ts';
import { startPublisher } from '../../support/publisher.ts';
import { earshot, spawnEarshot, spawnRelay, type Environment } from '../../support/relay.ts';
import { publishAudio, SPEECH } from '../../support/speech.ts';
import { corpusFiles, FILES_EACH, guidsUpTo, storedGuids } from './corpus-files.ts';

const REDIS = await needs('redis-server');

/** A real Redis that saves nothing. Returns how to kill it. */
async function startRedis(port: number) {
  const options = ['--port', String(port), '--bind', '127.0.0.1', '--save', '', '--requirepass', 'queue-password'];
  const redis = spawn(REDIS, options, { cwd: temporaryFolder() });
  const closed = once(redis, 'close');
  const kill = () => (redis.kill('SIGKILL'), closed);
  atEnd(kill);
  let output = '';
  redis.stdout.on('data', (chunk) => (output += chunk));
  await until(() => output.includes('Ready to accept connections'));
  return kill;
}

async function setUp(usdEach: number, environment: Environment = {}) {
  const [port, gate, publisher] = await Promise.all([quietPort(), startJobGate({ usdEach }), startPublisher()]);
  const url = `redis://:queue-password@127.0.0.1:${port}`;
  const relay = await spawnRelay({
    ...gate.environment,
    EARSHOT_QUEUE_URL: url,
    EARSHOT_TIME_ZONE: zoneAtMidday(),
    ...environment,
  });
  /** It has the queue's address and nothing else: no data folder, allowed hosts or model. */
  const startWorker = () =>
    spawnEarshot(['worker', '--lease', '600'], { EARSHOT_QUEUE_URL: url, EARSHOT_EPISODES_AT_ONCE: '1' });
  const jobWhere = (id: string, holds: (job: any) => unknown) =>
    until(async () => {
      const job = await relay.api('GET', `/api/jobs/${id}`);
      return holds(job) && job;
    });
  return { port, url, gate, publisher, relay, startWorker, jobWhere };
}

test('two workers share a job, one is killed midway, the relay too, and every episode is stored once', async () => {
  const { port, url, gate, publisher, relay, startWorker, jobWhere } = await setUp(0.01);
  await startRedis(port);
  const { id } = await relay.api('POST', '/api/jobs', { input: publisher.publish(6), maxEpisodes: 6 });
  await jobWhere(id, ({ notice }) => notice?.startsWith('No worker is connected'));

  const [releaseFifth, releaseFirst] = [gate.hold(5), gate.hold(1)];
  const doomed = startWorker();
  await until(() => gate.timesReached(5));
  const survivor = startWorker();
  await until(() => gate.timesReached(1));
  expect((await jobWhere(id, ({ done }) => done === 4)).episodes.map(({ state }: any) => state)).toEqual([
    'added',
    'working',
    'added',
    'added',
    'added',
    'working',
  ]);
  await doomed.end('SIGKILL');
  const redis = new Redis(url);
  atEnd(() => redis.disconnect());
  // Its lease is run out by hand: one short enough to wait for could lapse under a live worker on a busy machine.
  const [, taken] = [...doomed.output.stderr.matchAll(/"task":"([^"]+)","msg":"took an episode"/g)];
  expect(await redis.pexpire(`bull:earshot-episodes:${taken![1]}:lock`, 1)).toBe(1);
  await relay.kill();
  releaseFirst();
  releaseFifth();
  await relay.start();

  expect(await relay.jobEnded(id)).toMatchObject({ state: 'succeeded', added: 6, costUsd: 0.06, notice: null });
  expect(storedGuids(relay.dataDir)).toEqual(guidsUpTo(6));
  expect(corpusFiles(relay.dataDir)).toHaveLength(6 * FILES_EACH);
  expect(await relay.list('/api/episodes')).toHaveLength(6);
  expect([1, 2, 3, 4, 5, 6].map(gate.timesReached)).toEqual([1, 1, 1, 1, 2, 1]);

  await expect.poll(() => redis.keys(`*${id}*`)).toEqual([]);
  const { code, stdout, stderr } = await survivor.end('SIGTERM');
  expect(code).toBe(0);
  expect(stdout + stderr + relay.logs()).not.toContain('queue-password');
});

test('through the queue a job waits for Redis, pauses at the budget, and is cancelled on its worker', async () => {
  const { port, gate, publisher, relay, startWorker, jobWhere } = await setUp(0.6);
  const input = publisher.publish(4);
  const { id } = await relay.api('POST', '/api/jobs', { input });
  await jobWhere(id, ({ notice }) => notice?.startsWith('The queue does not answer (ECONNREFUSED)'));
  const killRedis = await startRedis(port);
  const worker = startWorker();
  expect(await jobWhere(id, ({ paused, done }) => paused && done === 2)).toMatchObject({ costUsd: 1.2 });
  expect(gate.requests).toHaveLength(2);

  await relay.api('POST', `/api/jobs/${id}/cancel`);
  expect(await relay.jobEnded(id)).toMatchObject({ state: 'cancelled', added: 2 });
  await until(() => worker.output.stderr.includes('dropped an episode'));

  const retry = await relay.api('POST', `/api/jobs/${id}/retry`);
  await jobWhere(retry.id, ({ paused }) => paused);
  await killRedis();
  await startRedis(port);
  await relay.api('POST', '/api/budget/go-on');
  expect(await relay.jobEnded(retry.id)).toMatchObject({ state: 'succeeded', added: 2, costUsd: 1.2 });
  expect(gate.requests).toHaveLength(4);
});

test("a worker hears the relay's own download, and the relay starts no model", async () => {
  const { port, publisher, relay, startWorker, jobWhere } = await setUp(0, { EARSHOT_LISTEN_MODEL: '/no/model/here' });
  await startRedis(port);
  const worker = startWorker();
  const { feedId } = await relay.runJob(publishAudio(publisher, [SPEECH]));
  const { id } = await relay.api('POST', '/api/jobs', { feedId, listen: true });
  expect(await jobWhere(id, ({ endedAt }) => endedAt)).toMatchObject({ state: 'succeeded', added: 1 });
  expect(worker.output.stderr).toContain('finished a part of a recording');
  expect(publisher.timesAsked('/field-notes/episode-1.mp3')).toBe(1);
});

test('a worker with no queue says what to set', async () => {
  expect(await earshot(['worker'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Set EARSHOT_QUEUE_URL'),
  });
});
