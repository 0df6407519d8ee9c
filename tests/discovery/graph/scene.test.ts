import { expect, test } from 'vitest';
import { wrap } from '../../../client/features/graph/canvas/label-sprites.ts';
import { applyFilters, NO_FILTERS, oneHop, withParts } from '../../../client/features/graph/scene/filters.ts';
import { pictureOf, unfold } from '../../../client/features/graph/scene/picture.ts';
import { matching, shortestPath, similarTo } from '../../../client/features/graph/scene/queries.ts';
import { fan, radial } from '../../../client/features/graph/scene/radial.ts';
import { sceneOf } from '../../../client/features/graph/scene/scene.ts';
import { timeline } from '../../../client/features/graph/scene/timeline.ts';
import type { Filters } from '../../../shared/contract/graph.ts';
import { layOut } from '../../../shared/discovery/graph/layout/lay-out.ts';
import { graphOf } from '../../../shared/discovery/graph/model.ts';
import { episodeOf, NODES_OF_NINE, upTo } from './corpus.ts';

const episodes = upTo(9).map(episodeOf);
const [overview, whole] = [graphOf(episodes), graphOf(episodes, { unfold: true })];
const layout = layOut(overview);
const id = (number: number) => episodes[number]!.id;
const labelOf = (nodeId: string) => whole.nodes.find((node) => node.id === nodeId)?.label;

function sceneWith(changes: Partial<Filters>) {
  const filters = { ...NO_FILTERS, ...changes };
  return sceneOf(applyFilters(overview, filters), filters, layout, null);
}

test.each<[string, Partial<Filters>, number]>([
  ['nothing', {}, NODES_OF_NINE],
  ['the GI layer', { layer: 'gi' }, 3 + 9 + 27 + 18],
  ['the KG layer', { layer: 'kg' }, 3 + 9 + 22 + 3],
  ['grounded only', { groundedOnly: true }, NODES_OF_NINE - 9],
  ['one show', { shows: [episodes[2]!.feedId] }, 1 + 3 + 7 + 1 + 9 + 6],
  ['one day', { since: '2026-01-03', until: '2026-01-03' }, 1 + 1 + 3 + 1 + 3 + 2],
  ['two connections', { minDegree: 2 }, NODES_OF_NINE - 18],
  ['one connection other than a topic', { minDegree: 1, hiddenEdges: ['discusses'] }, NODES_OF_NINE - 22],
  ['quotes alone', { hiddenKinds: ['show', 'episode', 'topic', 'person', 'org', 'insight'] }, 18],
  ['days with no episode', { since: '2030-01-01' }, 0],
])('filtering by %s counts what unfolding everything would show', (_, changes, total) => {
  const scene = sceneWith(changes);
  expect(scene.total).toBe(total);
  expect(unfold(scene, whole).nodes).toHaveLength(total);
});

test('a path is the shortest, prefers what is specific to a hub, and may not exist', () => {
  const path = (from: string, to: string) => shortestPath(overview, from, to)?.map(labelOf);
  expect(path('topic:coral-reefs', 'topic:comets')).toEqual([
    'coral reefs',
    'Deep Water 0',
    'the moon',
    'Night Sky 1',
    'comets',
  ]);
  expect(path('topic:tides', 'topic:espresso')).toBeUndefined();
  const [first, tenth] = [episodeOf(0), episodeOf(9)];
  expect(shortestPath(graphOf([...episodes, tenth]), first.id, tenth.id)?.[1]).toBe('topic:coral-reefs');
});

test('similar nodes share the most, and names match whatever their case and accents', () => {
  const like = (nodeId: string) =>
    similarTo(
      overview,
      overview.nodes.find((node) => node.id === nodeId)!,
    ).map(({ label }) => label);
  expect(like(id(0))).toEqual(['Deep Water 3', 'Deep Water 6', 'Night Sky 1']);
  expect(like(episodes[0]!.feedId)).toEqual(['Night Sky']);
  expect(matching(overview.nodes.toReversed(), 'HOUR cafe').map(({ label }) => label)).toHaveLength(4);
  expect(matching(overview.nodes.toReversed(), 'cafe hour')[0]?.kind).toBe('show');
});

test('a subject lights its neighbours and no others, and a focus holds only those', () => {
  const { highlighted } = pictureOf(unfold(sceneWith({}), graphOf([])), { subject: 'topic:the-moon' });
  expect([...highlighted].map(({ label }) => label).sort()).toEqual(['Deep Water 0', 'Night Sky 1', 'the moon']);
  const insight = episodes[0]!.insights[0]!.id;
  const near = oneHop(withParts(overview, whole, NO_FILTERS), insight, NO_FILTERS);
  expect(near.nodes.map(({ kind }) => kind).sort()).toEqual(['episode', 'insight', 'quote', 'topic']);
  expect(fan(near, insight).positions.size).toBe(4);
});

test('the radial arrangement goes out by steps, and the timeline down by date', () => {
  const rings = radial(overview, 'topic:the-moon');
  const radius = (nodeId: string) =>
    Math.round(Math.hypot(rings.positions.get(nodeId)!.x, rings.positions.get(nodeId)!.y));
  const radii = ['topic:the-moon', id(0), 'topic:tides', id(3), 'topic:aside-3', id(2)].map(radius);
  expect(radii).toEqual([...new Set(radii)].sort((a, b) => a - b));
  expect([radius(id(1)), rings.positions.size]).toEqual([radius(id(0)), overview.nodes.length]);

  const graph = graphOf([episodeOf(0), { ...episodeOf(3), publishedAt: null }, episodeOf(400), episodeOf(40)]);
  const { positions, guides } = timeline(graph);
  const heights = [400, 40, 0, 3].map((number) => positions.get(episodeOf(number).id)!.y);
  expect(heights).toEqual([...new Set(heights)].sort((a, b) => a - b));
  expect([guides.length, guides.at(-1)?.label, positions.size]).toEqual([4, 'No date', graph.nodes.length]);
});

test('labels break between words, and never inside a letter', () => {
  const length = (text: string) => text.length;
  expect(wrap('Data pipelines  with Dagster and more', 15, 2, length)).toEqual(['Data pipelines', 'with Dagster…']);
  expect(wrap('👩‍🚀👩‍🚀👩‍🚀', 12, 1, length)).toEqual(['👩‍🚀👩‍🚀…']);
});
