import fc from 'fast-check';
import { expect, test } from 'vitest';
import { piecesOf } from '../../../server/discovery/graph/pieces.ts';
import type { Episode } from '../../../shared/contract/episodes.ts';
import { EPISODE_RADIUS, NODE_RADIUS } from '../../../shared/discovery/graph/episode-rings.ts';
import { layOut } from '../../../shared/discovery/graph/layout/lay-out.ts';
import { graphOf } from '../../../shared/discovery/graph/model.ts';
import { layoutOf, type Layout } from '../../../shared/discovery/graph/records.ts';
import { episodeOf } from './corpus.ts';

const template = episodeOf(0);
const episodes = fc
  .array(fc.record({ show: fc.nat(3), topics: fc.array(fc.nat(90), { maxLength: 40 }) }), { maxLength: 14 })
  .map((all) =>
    all.map(({ show, topics }, index): Episode => ({
      ...template,
      id: `episode:${index}`,
      feedId: `show:${show}`,
      people: [],
      topics: topics.map((topic) => ({ id: `topic:${topic}`, label: `topic ${topic}` })),
    })),
  );

function overlapsIn({ positions }: Layout) {
  const discs = [...positions].map(([id, at]) => ({
    id,
    ...at,
    room: id.startsWith('episode') ? EPISODE_RADIUS : NODE_RADIUS,
  }));
  // Positions are rounded to whole units.
  const touch = (a: (typeof discs)[0], b: (typeof discs)[0]) =>
    Math.hypot(a.x - b.x, a.y - b.y) < a.room + b.room - 1.5;
  return discs.flatMap((a, index) => discs.slice(0, index).flatMap((b) => (touch(a, b) ? [[a.id, b.id]] : [])));
}

test('however episodes come and go, every node has room of its own and none ever moves', () => {
  fc.assert(
    fc.property(episodes, fc.array(fc.tuple(fc.nat(4), fc.nat(14)), { minLength: 1, maxLength: 4 }), (all, windows) => {
      let before: Layout | undefined;
      for (const [start, end] of windows) {
        const graph = graphOf(all.slice(start, end));
        const layout = layOut(graph, before);
        expect([...layout.positions.keys()].sort()).toEqual(graph.nodes.map(({ id }) => id).sort());
        expect(overlapsIn(layout)).toEqual([]);
        for (const [id, at] of layout.positions) expect(at).toEqual(before?.positions.get(id) ?? at);
        for (const { name } of layout.clusters) expect(name).not.toBe('');
        before = layoutOf(JSON.parse(JSON.stringify(piecesOf(graph, layout))));
        expect(before).toEqual(layout);
      }
    }),
  );
});

test('a merged graph has the same nodes and edges in any order, each once and with both ends', () => {
  fc.assert(
    fc.property(fc.shuffledSubarray([0, 1, 2, 3, 4, 4, 5], { minLength: 7 }), (order) => {
      const summary = (numbers: number[]) => {
        const { nodes, edges } = graphOf(numbers.map(episodeOf), { unfold: true });
        const ids = nodes.map(({ id }) => id);
        expect(edges.filter(({ source, target }) => !ids.includes(source) || !ids.includes(target))).toEqual([]);
        return [ids.sort(), edges.map((edge) => Object.values(edge).join()).sort()];
      };
      expect(summary(order)).toEqual(summary([0, 1, 2, 3, 4, 5]));
    }),
  );
});
