// Chooses the live nodes: the few hundred that matter at this zoom, which are redrawn in every frame.
import { containsPoint } from '../scene/bounds.ts';
import type { Picture } from '../scene/picture.ts';
import type { Dot } from '../scene/scene.ts';
import { visibleBounds, type Camera } from './camera.ts';
import { FAR_ZOOM } from './shapes.ts';

/** A moving map is read less closely, and has to keep its frame rate on a slow phone. */
const MOST_LIVE = { resting: 240, moving: 110 };
/** From far away, one node in a square of this many pixels is enough. */
const FAR_SPACING = { highlighted: 14, other: 64 };
const UNFOLD_FROM = 1.7;
const MOST_UNFOLDED = 12;

/** The live nodes, most important first. */
export function liveDots({ scene, parts, highlighted, subject }: Picture, camera: Camera, moving = false): Dot[] {
  const most = MOST_LIVE[moving ? 'moving' : 'resting'];
  const seen = visibleBounds(camera, 1.15);
  const live = new Set<Dot>();
  const squares = new Set<string>();
  for (const dots of [subject ? [subject] : [], highlighted, camera.k < FAR_ZOOM ? [] : parts.keys(), scene.dots]) {
    for (const dot of dots) {
      if (live.size >= most) return [...live];
      if (!containsPoint(seen, dot)) continue;
      if (camera.k < FAR_ZOOM && dot !== subject) {
        if (dots !== highlighted && scene.dots.length > MOST_LIVE.resting && dot.degree < 2 && live.size > 0) break;
        const side = FAR_SPACING[dots === highlighted ? 'highlighted' : 'other'] / camera.k;
        const square = `${side} ${Math.floor(dot.x / side)} ${Math.floor(dot.y / side)}`;
        if (squares.has(square)) continue;
        squares.add(square);
      }
      live.add(dot);
    }
  }
  return [...live];
}

/** The episodes that are close enough to unfold by themselves. */
export function episodesInReach({ scene }: Picture, camera: Camera): string[] {
  if (camera.k < UNFOLD_FROM) return [];
  const seen = visibleBounds(camera);
  const away = ({ x, y }: Dot): number => Math.hypot(x - camera.x, y - camera.y);
  return scene.expandable
    .filter((episode) => containsPoint(seen, episode, 30))
    .sort((a, b) => away(a) - away(b))
    .slice(0, MOST_UNFOLDED)
    .map(({ id }) => id)
    .sort();
}
