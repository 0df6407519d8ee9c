import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NO_FILTERS } from '../../../client/features/graph/scene/filters.ts';
import { graphOf } from '../../../shared/discovery/graph/model.ts';
import { layoutOf, positionsOf } from '../../../shared/discovery/graph/records.ts';
import { openRelay } from '../../support/in-process.ts';
import { until } from '../../support/loopback.ts';
import { spawnRelay, type TestRelay } from '../../support/relay.ts';
import { removeEpisode, upTo, writeEpisodes } from './corpus.ts';

type Client = Pick<TestRelay, 'api' | 'synced' | 'dataDir'>;

const corpusOf = ({ dataDir }: Client) => join(dataDir, 'corpus');

/** The map's records, once they place exactly the nodes of this many episodes. */
const mapOf = (relay: Client, amount: number) =>
  until(async () => {
    const [episodes, pieces] = [await relay.synced('episodes'), await relay.synced('map')];
    const [wanted, placed] = [graphOf(episodes).nodes.map(({ id }) => id), [...positionsOf(pieces).keys()]];
    return episodes.length === amount && String(wanted.sort()) === String(placed.sort()) && pieces;
  });

async function add(relay: Client, numbers: number[]) {
  writeEpisodes(corpusOf(relay), numbers);
  await relay.api('POST', '/api/mirror');
}

test('the map follows episodes as they come and go, holding still until it is laid out anew', async () => {
  const relay = await openRelay();
  await add(relay, upTo(18));
  const first = await mapOf(relay, 18);

  await add(relay, [18]);
  const second = await mapOf(relay, 19);
  const changed = second.filter((piece) => !first.some((old) => JSON.stringify(old) === JSON.stringify(piece)));
  expect(changed.filter(({ positions }) => positions).map(({ positions }) => positions.length)).toEqual([2]);
  expect(changed.length).toBeLessThanOrEqual(2);

  // It brought its show, its host and the shared topics, which stay where they are.
  removeEpisode(corpusOf(relay), 0);
  await relay.api('POST', '/api/mirror');
  const third = positionsOf(await mapOf(relay, 18));
  for (const [id, at] of third) expect(at).toEqual(positionsOf(second).get(id));
  expect(third.has('topic:aside-0')).toBe(false);

  await relay.api('POST', '/api/graph/layout');
  const anew = layoutOf(await relay.synced('map'));
  expect(anew.positions).not.toEqual(third);
  expect(anew.clusters.map(({ name }) => name).sort()).toEqual(['Café Hour', 'Deep Water', 'Night Sky']);
});

test('after a kill the map catches up without moving, and a swapped corpus leaves nothing behind', async () => {
  const relay = await spawnRelay();
  await add(relay, upTo(9));
  const before = positionsOf(await mapOf(relay, 9));
  await add(relay, upTo(45, 9));
  await relay.kill();
  await relay.start();
  const after = positionsOf(await mapOf(relay, 45));
  for (const [id, at] of before) expect(after.get(id)).toEqual(at);

  await relay.stop();
  rmSync(join(corpusOf(relay), 'feeds'), { recursive: true });
  writeEpisodes(corpusOf(relay), [101, 104, 107]);
  await relay.start();
  const { clusters } = layoutOf(await mapOf(relay, 3));
  expect(clusters.reduce((sum, { size }) => sum + size, 0)).toBe(3);
  expect(clusters.map(({ name }) => name).join()).not.toMatch(/Deep Water|Night Sky/);
});

test('views are saved in groups, refused with the cause, and deleted', async () => {
  const { api, request, synced } = await openRelay();
  const state = { filters: NO_FILTERS, lens: { q: 'tides' }, arrangement: 'timeline', centre: null, frame: null };
  for (const name of ['First name', ' Tides ']) await api('PUT', '/api/views/one', { name, group: 'Sea life', state });
  expect(await synced('views')).toEqual([
    { id: 'one', name: 'Tides', group: { id: 'sea-life', name: 'Sea life' }, state },
  ]);

  const refused = await request('PUT', '/api/views/two', { name: 'Odd', state: { ...state, arrangement: 'spiral' } });
  expect([refused.status, (await refused.json()).detail]).toEqual([400, expect.stringContaining('state.arrangement')]);
  expect((await request('PUT', '/api/views/no%20spaces', { name: 'Odd', state })).status).toBe(400);

  for (let times = 0; times < 2; times++) await api('DELETE', '/api/views/one');
  expect(await synced('views')).toEqual([]);
});
