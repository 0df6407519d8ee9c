import { expect, test } from 'vitest';
import { layOut } from '../../../shared/discovery/graph/layout/lay-out.ts';
import { graphOf } from '../../../shared/discovery/graph/model.ts';
import type { Layout } from '../../../shared/discovery/graph/records.ts';
import { episodeOf, upTo } from './corpus.ts';

const graph = (numbers: number[]) => graphOf(numbers.map(episodeOf));
const nameOf = ({ positions, clusters }: Layout, number: number) =>
  clusters.find(({ cluster }) => cluster === positions.get(episodeOf(number).id)?.cluster)?.name;

test('shows that keep to their fields become islands with their names', () => {
  const layout = layOut(graph(upTo(18)));
  expect(upTo(18).map((number) => nameOf(layout, number))).toEqual(
    upTo(18).map((number) => episodeOf(number).feedTitle),
  );
  expect(layOut(graph(upTo(18)))).toEqual(layout);
});

test('one show with three fields is split by topic, and each part is named for what sets it apart', () => {
  const episodes = upTo(18).map((number) => ({ ...episodeOf(number), feedId: 'show:one', feedTitle: 'Everything' }));
  const layout = layOut(graphOf(episodes));
  expect([0, 1, 2].map((number) => nameOf(layout, number)?.split(' · ')[0])).toEqual([
    'Tides',
    'Telescopes',
    'Espresso',
  ]);
});

test('a lone episode joins the island that it is like, and a new show gets one of its own', () => {
  const two = upTo(18).filter((number) => number % 3 < 2);
  const before = layOut(graph(two));
  expect(nameOf(layOut(graph([...two, 19]), before), 19)).toBe('Night Sky');
  const grown = layOut(graph([...two, 2, 5, 8]), before);
  expect(grown.clusters).toEqual([...before.clusters, { cluster: 2, name: 'Café Hour', size: 3 }]);
});

test('an island that takes the place of one that is gone does not take its name', () => {
  const replaced = layOut(graph([2, 5, 8]), layOut(graph([0, 3, 6])));
  expect(replaced.clusters).toEqual([{ cluster: 0, name: expect.stringMatching(/^Espresso/), size: 3 }]);
});
