import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { copyCorpus } from '../../../server/operations/backup/copy-corpus.ts';
import { temporaryFolder } from '../../support/clean-up.ts';
import { until } from '../../support/loopback.ts';
import { startPublisher } from '../../support/publisher.ts';
import { servePushService } from '../../support/push-service.ts';
import { earshot, spawnRelay } from '../../support/relay.ts';
import { contentsOf, fill } from './archives.ts';

vi.mock(import('node:fs'), async (load) => {
  const fs = await load();
  return { ...fs, copyFileSync: vi.fn(fs.copyFileSync) };
});

test('an episode that is rewritten and one that arrives during the copy are both taken whole', () => {
  const corpus = fill(temporaryFolder(), { 'a/one.json': 'old', 'b/one.txt': 'old', 'b/two.txt.part': 'half' });
  const copy = vi.mocked(copyFileSync).getMockImplementation()!;
  vi.mocked(copyFileSync).mockImplementationOnce((...call) => {
    copy(...call);
    fill(corpus, { 'a/one.json': 'redone', 'b/one.txt': 'redone', 'a/two.json': 'new' });
  });
  const to = join(temporaryFolder(), 'corpus');
  copyCorpus(corpus, to);
  const { 'b/two.txt.part': _half, ...whole } = contentsOf(corpus);
  expect(contentsOf(to)).toEqual(whole);
});

test('a backup taken during a job restores to a relay that ends the job and pushes to the same phone', async () => {
  const [relay, publisher] = [await spawnRelay(), await startPublisher()];
  const feed = publisher.publish(3);
  const release = publisher.hold('/field-notes/episode-1.vtt');
  const { id } = await relay.api('POST', '/api/jobs', { input: feed });
  await until(async () => (await relay.api('GET', `/api/jobs/${id}`)).done === 2);
  const { token } = await relay.api('POST', '/api/tokens', { name: 'Phone', role: 'viewer' });
  const pushes = await servePushService();
  await relay.api('POST', '/api/push/subscriptions', pushes.subscribe(), { authorization: `Bearer ${token}` });
  const pushKey = await relay.api('GET', '/api/push/key');

  const out = join(temporaryFolder(), 'new folder', 'earshot.tar.gz');
  expect(await earshot(['backup', '--out', out], relay.environment)).toMatchObject({ code: 0, stderr: '' });
  expect((await relay.list('/api/events')).map(({ type }) => type)).toEqual(['backup.succeeded']);
  const archive = readFileSync(out);
  const failed = await earshot(['backup', '--out', out, '--corpus', join(out, '..', 'none')], relay.environment);
  expect(failed).toMatchObject({ code: 1, stderr: expect.stringContaining('is not a folder') });
  expect(readFileSync(out).equals(archive)).toBe(true);
  expect((await relay.list('/api/events'))[0].type).toBe('backup.failed');

  expect((await earshot(['restore', out, '--force'], relay.environment)).stderr).toContain('Stop it first');
  await relay.kill();
  expect((await earshot(['restore', out], relay.environment)).stderr).toContain('Add --force');
  expect(await earshot(['restore', out, '--force'], relay.environment)).toMatchObject({ code: 0 });
  release();
  await relay.start();
  expect(await relay.jobEnded(id)).toMatchObject({ state: 'succeeded', done: 3 });
  await pushes.received(/Field Notes/);
  expect(await relay.list('/api/episodes')).toHaveLength(3);
  expect((await relay.list('/api/events')).map(({ type }) => type)).toEqual(['job.succeeded']);
  expect(await relay.api('GET', '/api/push/key', undefined, { authorization: `Bearer ${token}` })).toEqual(pushKey);
});
