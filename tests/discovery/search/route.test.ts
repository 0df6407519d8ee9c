import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';
import { spawnRelay } from '../../support/relay.ts';

test('scripts search everything, full transcripts too, page through it, and see new episodes at once', async () => {
  const [relay, publisher] = await Promise.all([spawnRelay(), startPublisher()]);
  await relay.runJob(publisher.publish(3));
  const search = async (query: string) => (await relay.api('GET', `/api/search?${query}`)).items;
  const episodes = await relay.list('/api/episodes');

  const hits = await search('q=urban+beekeeping');
  const bees = episodes.find((episode) => episode.guid === 'episode-3');
  expect(new Set(hits.map((hit) => hit.episodeId))).toEqual(new Set([bees.id]));
  expect(hits.map((hit) => hit.score)).toEqual(hits.map((hit) => hit.score).sort((a, b) => b - a));
  expect(hits.map((hit) => hit.type)).toEqual(expect.arrayContaining(['episode', 'insight']));

  expect(await search('q=SURPRISES')).toMatchObject(
    episodes.map(() => ({ type: 'transcript', speaker: 'Maya Brennan' })),
  );
  expect(await search('q=surprises&since=2026-01-03')).toMatchObject([{ episodeId: bees.id }]);
  expect(await search('q=surprises&speaker=priya')).toEqual([]);

  const first = await relay.api('GET', '/api/search?q=surprises&limit=2');
  const second = await relay.api('GET', `/api/search?q=surprises&limit=2&cursor=${first.next}`);
  expect(new Set([...first.items, ...second.items].map((hit) => hit.episodeId)).size).toBe(3);
  expect(second.next).toBeNull();

  for (const operators of ['"', 'a" OR "b', 'NEAR(', 'terms:*', '-', '\0']) {
    expect((await relay.request('GET', `/api/search?q=${encodeURIComponent(operators)}`)).status).toBe(200);
  }
  expect((await relay.request('GET', '/api/search?q=')).status).toBe(400);

  const lines = [['Maya Brennan', 'Ça y est: 明日は東京都に行きます']];
  await relay.runJob(publisher.publish([inventEpisode(4, { lines })], { slug: 'other' }));
  expect((await search(`q=${encodeURIComponent('東京')}`))[0].text).toContain('東京都');

  await relay.stop();
  writeFileSync(join(relay.dataDir, 'cache', 'search.db'), 'not a database');
  await relay.start();
  expect(await search('q=surprises')).toHaveLength(3);
});
