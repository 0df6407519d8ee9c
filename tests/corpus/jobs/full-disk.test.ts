import { expect, test, vi } from 'vitest';
import { openRelay } from '../../support/in-process.ts';
import { startJobGate } from '../../support/job-gate.ts';
import { until } from '../../support/loopback.ts';
import { startPublisher } from '../../support/publisher.ts';
import { corpusFiles, FILES_EACH, guidsUpTo, storedGuids, transcriptPath } from './corpus-files.ts';

const disk = vi.hoisted(() => ({ filesLeft: Infinity }));

// Filling a real disk takes privileges. This one takes a number of files, and half of the next.
vi.mock('node:fs/promises', async (original) => {
  const fs = await original<typeof import('node:fs/promises')>();
  const open: typeof fs.open = async (path, flags) => {
    const handle = await fs.open(path, flags);
    if (flags !== 'w' || !String(path).includes('corpus') || disk.filesLeft-- > 0) return handle;
    handle.writeFile = async (content) => {
      await handle.write((content as string).slice(0, 20));
      throw Object.assign(new Error('ENOSPC: no space left on device, write'), { code: 'ENOSPC' });
    };
    return handle;
  };
  return { ...fs, open };
});

test('a disk that fills halfway through an episode fails the job plainly, and a retry finishes it', async () => {
  const [relay, publisher] = await Promise.all([openRelay({ EARSHOT_EPISODES_AT_ONCE: '1' }), startPublisher()]);
  disk.filesLeft = FILES_EACH + 3;
  const job = await relay.runJob(publisher.publish(4));
  expect(job).toMatchObject({ state: 'failed', added: 1, error: expect.stringContaining('disk is full') });
  expect(corpusFiles(relay.dataDir)).toHaveLength(FILES_EACH);
  expect(await relay.list('/api/episodes')).toHaveLength(1);
  expect(publisher.timesAsked(transcriptPath(1))).toBe(0);

  disk.filesLeft = Infinity;
  const retry = await relay.api('POST', `/api/jobs/${job.id}/retry`);
  expect(await relay.jobEnded(retry.id)).toMatchObject({ state: 'succeeded', added: 3 });
  expect(storedGuids(relay.dataDir)).toEqual(guidsUpTo(4));
});

test('while the database takes no writes a job keeps its work, and it ends once there is room', async () => {
  const [gate, publisher] = await Promise.all([startJobGate(), startPublisher()]);
  const relay = await openRelay({ ...gate.environment, EARSHOT_LOG_LEVEL: 'silent' });
  const { db, log } = relay.relay;
  const input = publisher.publish(2);
  const release = gate.hold(1);
  const { id } = await relay.api('POST', '/api/jobs', { input });
  await until(async () => (await relay.api('GET', `/api/jobs/${id}`)).done === 1);

  const warn = vi.spyOn(log, 'warn');
  db.exec(
    "CREATE TEMP TRIGGER full BEFORE INSERT ON records BEGIN SELECT RAISE(ABORT, 'database or disk is full'); END",
  );
  release();
  await until(() => warn.mock.calls.some((call) => call.includes('cannot finish a job yet')));
  expect(await relay.api('GET', `/api/jobs/${id}`)).toMatchObject({ state: 'running' });

  db.exec('DROP TRIGGER full');
  const job = await relay.jobEnded(id);
  expect(job).toMatchObject({ state: 'succeeded', added: 2, done: 2 });
  expect(job.episodes.map(({ state }: any) => state)).toEqual(['added', 'added']);
  expect(await relay.list('/api/episodes')).toHaveLength(2);
  expect(await relay.synced('events')).toMatchObject([{ type: 'job.succeeded' }]);
});
