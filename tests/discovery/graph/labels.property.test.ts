import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeLabels, visibleLabels } from '../../../client/features/graph/canvas/labels.ts';
import { liveDots } from '../../../client/features/graph/canvas/live.ts';
import { overlap, type Bounds } from '../../../client/features/graph/scene/bounds.ts';
import { applyFilters, NO_FILTERS } from '../../../client/features/graph/scene/filters.ts';
import { pictureOf, unfold } from '../../../client/features/graph/scene/picture.ts';
import { sceneOf } from '../../../client/features/graph/scene/scene.ts';
import { layOut } from '../../../shared/discovery/graph/layout/lay-out.ts';
import { graphOf } from '../../../shared/discovery/graph/model.ts';
import { episodeOf, upTo } from './corpus.ts';

const episodes = upTo(150).map(episodeOf);
const overview = graphOf(episodes);
const scene = sceneOf(applyFilters(overview, NO_FILTERS), NO_FILTERS, layOut(overview), null);
const unfolded = unfold(scene, graphOf(episodes.slice(0, 12), { unfold: true }));
const palette: any = { kinds: {}, shade: () => '' };
const spriteOf = ({ text, width }: { text: string; width: number }) => ({
  width: Math.min(width, text.length * 7),
  height: 18,
});
const clashes = (boxes: Bounds[]) =>
  boxes.filter((box, index) => boxes.slice(0, index).some((other) => overlap(box, other)));

test('at any zoom the subject is live and named, and no label overlaps another or a control', () => {
  const zoom = fc.integer({ min: -50, max: 35 }).map((tenths) => 2 ** (tenths / 10));
  fc.assert(
    fc.property(fc.constantFrom(...unfolded.nodes), fc.boolean(), zoom, zoom, (dot, isPicked, k, laterZoom) => {
      const picture = pictureOf(unfolded, isPicked ? { subject: dot.id } : {});
      const camera = { x: dot.x, y: dot.y, k, width: 390, height: 680 };
      const live = liveDots(picture, camera);
      const covered = [{ left: 0, top: 0, right: 130, bottom: 50 }];
      const labels = placeLabels({ picture, live, camera, palette, spriteOf, covered, before: [] });
      const boxes = visibleLabels(labels, camera).map(([, box]) => box);
      expect(live.length).toBeLessThanOrEqual(240);
      expect([boxes.length, clashes([...covered, ...boxes])]).toEqual([labels.length, []]);
      if (isPicked) expect([live[0], labels[0]?.dot]).toEqual([dot, dot]);
      // In the middle of a pinch, before labels are chosen again.
      expect(clashes(visibleLabels(labels, { ...camera, k: laterZoom }).map(([, box]) => box))).toEqual([]);
    }),
  );
});
