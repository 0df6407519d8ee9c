import { rmSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { startJobGate } from '../../support/job-gate.ts';
import { until } from '../../support/loopback.ts';
import { startPublisher } from '../../support/publisher.ts';
import { spawnRelay } from '../../support/relay.ts';
import { corpusFiles, FILES_EACH, guidsUpTo, readJson, storedGuids } from './corpus-files.ts';

const EPISODES = 24;

test('a relay killed at seeded points of a job stores every episode once and whole, and says so once', async () => {
  const gate = await startJobGate();
  const [relay, publisher] = await Promise.all([spawnRelay(gate.environment), startPublisher()]);
  const request = ['POST', '/api/jobs', { input: publisher.publish(EPISODES), maxEpisodes: EPISODES }] as const;
  // The oldest comes last. Held, it keeps the job from ending before the last kill on a machine of any speed.
  const release = gate.hold(1);
  const { id } = await relay.api(...request, { 'Idempotency-Key': 'once' });
  const [points] = fc.sample(
    fc.uniqueArray(fc.integer({ min: 1, max: EPISODES - 1 }), { minLength: 3, maxLength: 3 }),
    1,
  );
  const askedWhenStored = new Map<string, number>();

  for (const point of [0, ...points!.toSorted((a, b) => a - b)]) {
    await until(() => corpusFiles(relay.dataDir, '.metadata.json').length >= point);
    await relay.kill();
    const files = corpusFiles(relay.dataDir);
    for (const file of files.filter((each) => each.endsWith('.metadata.json'))) {
      const { episode } = readJson(file);
      for (const layer of ['gi', 'kg']) {
        expect(readJson(file.replace(/metadata\.json$/, `${layer}.json`)).episode_id).toBe(episode.episode_id);
      }
      const path = `/field-notes/${episode.guid}.vtt`;
      if (!askedWhenStored.has(path)) askedWhenStored.set(path, publisher.timesAsked(path));
    }
    // A job that resumes needs no feed.
    if (point > 0) publisher.files.delete('/field-notes/feed.xml');
    await relay.start();
  }
  expect(await relay.api(...request, { 'Idempotency-Key': 'once' })).toMatchObject({ id });
  release();

  expect(await relay.jobEnded(id)).toMatchObject({ state: 'succeeded', done: EPISODES, added: EPISODES });
  expect(await relay.list('/api/episodes')).toHaveLength(EPISODES);
  expect(storedGuids(relay.dataDir)).toEqual(guidsUpTo(EPISODES));
  expect(corpusFiles(relay.dataDir)).toHaveLength(EPISODES * FILES_EACH);
  for (const [path, times] of askedWhenStored) expect([path, publisher.timesAsked(path)]).toEqual([path, times]);
  expect((await relay.synced('events')).map(({ title }) => title)).toEqual(['Field Notes: 24 episodes added']);
});

test('what a kill left of an episode is cleared away, and a cancellation outlives a kill', async () => {
  const gate = await startJobGate();
  const [relay, publisher] = await Promise.all([spawnRelay(gate.environment), startPublisher()]);
  const input = publisher.publish(2);
  await relay.runJob(input, 1);
  const release = gate.hold(1);
  const { id } = await relay.api('POST', '/api/jobs', { input });
  await relay.api('POST', `/api/jobs/${id}/cancel`);
  await relay.kill();
  const [metadata] = corpusFiles(relay.dataDir, '.metadata.json');
  rmSync(metadata!);
  writeFileSync(`${metadata}.part`, '{"feed":');

  await relay.start();
  expect(await relay.jobEnded(id)).toMatchObject({ state: 'cancelled' });
  release();
  expect(await relay.runJob(input)).toMatchObject({ added: 2 });
  expect(corpusFiles(relay.dataDir)).toHaveLength(2 * FILES_EACH);
});
