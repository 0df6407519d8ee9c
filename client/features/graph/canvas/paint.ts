// Paints the bulk of the map: land, guides, edges, folded parts and every node that is not live.
import { partAt } from '../../../../shared/discovery/graph/episode-rings.ts';
import type { Point } from '../../../../shared/discovery/graph/records.ts';
import { boundsOf, containsPoint, overlap, type Bounds } from '../scene/bounds.ts';
import { foldedIn } from '../scene/filters.ts';
import type { Picture } from '../scene/picture.ts';
import type { Dot, Line, Scene } from '../scene/scene.ts';
import { visibleBounds, type Camera } from './camera.ts';
import type { Palette } from './palette.ts';
import { DIMMED, FAR_ZOOM, fillShape, radiusAt } from './shapes.ts';

const FOLDED_PARTS_FROM = 0.45;

interface Painter {
  context: CanvasRenderingContext2D;
  k: number;
  seen: Bounds;
  palette: Palette;
}

/** Sizes `canvas` to the camera, fills its background, and sets it to draw in map units. */
export function painterFor(
  canvas: HTMLCanvasElement,
  camera: Camera,
  density: number,
  palette: Palette,
): Painter | null {
  const [width, height] = [Math.round(camera.width * density), Math.round(camera.height * density)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  // An opaque layer lets the browser skip whatever lies under it.
  const context = canvas.getContext('2d', { alpha: false });
  if (!context) return null;
  const [seen, scale] = [visibleBounds(camera), camera.k * density];
  context.resetTransform();
  context.globalAlpha = 1;
  context.fillStyle = palette.sea;
  context.fillRect(0, 0, width, height);
  context.setTransform(scale, 0, 0, scale, -seen.left * scale, -seen.top * scale);
  return { context, k: camera.k, seen, palette };
}

function traceSmoothly(context: CanvasRenderingContext2D, outline: Point[]): void {
  const [last, first] = [outline.at(-1), outline[0]];
  if (!last || !first) return;
  context.moveTo((last.x + first.x) / 2, (last.y + first.y) / 2);
  for (const [index, { x, y }] of outline.entries()) {
    const next = outline[index + 1] ?? first;
    context.quadraticCurveTo(x, y, (x + next.x) / 2, (y + next.y) / 2);
  }
}

function paintIslandsAndGuides(
  { context, k, seen, palette }: Painter,
  { islands, guides }: Scene,
  dimmed: boolean,
): void {
  context.lineWidth = 1 / k;
  context.globalAlpha = dimmed ? 0.55 : 1;
  for (const { cluster, levels } of islands) {
    for (const [level, outlines] of levels.entries()) {
      context.fillStyle = palette.shade(cluster, level === 0 ? 'land' : 'hill');
      context.strokeStyle = palette.shade(cluster, 'coast');
      for (const outline of outlines) {
        if (!overlap(boundsOf(outline), seen)) continue;
        context.beginPath();
        traceSmoothly(context, outline);
        context.fill();
        if (level === 0) context.stroke();
      }
    }
  }
  context.globalAlpha = 1;
  context.strokeStyle = palette.line;
  for (const guide of guides) {
    context.beginPath();
    if ('radius' in guide) context.arc(0, 0, guide.radius, 0, 2 * Math.PI);
    else context.rect(guide.left, guide.y, guide.right - guide.left, 0);
    context.stroke();
  }
}

function paintLines({ context, k, seen, palette }: Painter, lines: Line[], alpha: number): void {
  // Up to a device pixel wide, a line is drawn by a far quicker method.
  context.lineWidth = 1 / context.getTransform().a;
  context.strokeStyle = palette.muted;
  context.globalAlpha = alpha * Math.min(1, 0.35 + k);
  for (const [from, to] of lines) {
    if (!containsPoint(seen, from, 100) && !containsPoint(seen, to, 100)) continue;
    context.beginPath();
    context.moveTo(from.x, from.y);
    context.lineTo(to.x, to.y);
    context.stroke();
  }
}

/** Paints a small mark for each insight and quote that is still folded. */
function paintFoldedParts({ context, k, seen, palette }: Painter, { scene, episodeIds, highlighted }: Picture): void {
  const alone = scene.dots.length === 0;
  if (k < FOLDED_PARTS_FROM && !alone) return;
  context.globalAlpha = highlighted.size > 0 ? DIMMED : alone ? 1 : 0.6;
  for (const kind of ['insight', 'quote'] as const) {
    if (scene.filters.hiddenKinds.includes(kind) || (kind === 'quote' && k < FOLDED_PARTS_FROM * 2 && !alone)) continue;
    context.fillStyle = palette.kinds[kind];
    const radius =
      Math.max(
        0.5,
        Math.min(k * (alone ? 5.5 : 2), radiusAt(alone ? 3.4 : 2.6, k) + Number(alone)) * (kind === 'quote' ? 0.65 : 1),
      ) / k;
    for (const episode of scene.expandable) {
      if (episodeIds.has(episode.id) || !containsPoint(seen, episode, 40)) continue;
      const amount = foldedIn(episode, scene.filters)[kind];
      for (let index = 0; index < amount; index++) {
        const { x, y } = partAt(episode, kind, index, amount);
        if (radius * k < 1) context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
        else fillShape(context, { kind, x, y }, radius);
      }
    }
  }
}

function paintDots({ context, k, seen, palette }: Painter, { scene, highlighted }: Picture, live: Set<Dot>): void {
  const isTiny = (dot: Dot): boolean => k < FAR_ZOOM && scene.islands.length > 0 && !highlighted.has(dot);
  const byColour = new Map<number | Dot['kind'], Dot[]>();
  for (const dot of scene.dots) {
    const key = isTiny(dot) ? dot.cluster : dot.kind;
    if (containsPoint(seen, dot, 20) && !live.has(dot) && !byColour.get(key)?.push(dot)) byColour.set(key, [dot]);
  }
  for (const [key, dots] of byColour) {
    context.fillStyle = typeof key === 'number' ? palette.shade(key, 'dust') : palette.kinds[key];
    for (const dot of dots) {
      context.globalAlpha = highlighted.size > 0 && !highlighted.has(dot) ? DIMMED : 1;
      const crowded = highlighted.has(dot) ? Infinity : Math.max(0.3, dot.size * k * 2.2);
      const radius = Math.min(radiusAt(dot.size, k), crowded) / k;
      if (radius * k < 0.9) context.fillRect(dot.x - radius, dot.y - radius, 2 * radius, 2 * radius);
      else fillShape(context, dot, radius);
    }
  }
}

export function paintMap(painter: Painter, picture: Picture, live: Set<Dot>): void {
  const dimmed = picture.highlighted.size > 0;
  paintIslandsAndGuides(painter, picture.scene, dimmed);
  if (painter.k >= FAR_ZOOM || picture.scene.lines.length < 700)
    paintLines(painter, picture.scene.lines, dimmed ? 0.14 : 0.42);
  paintLines(painter, picture.partLines, dimmed ? 0.3 : 0.6);
  paintFoldedParts(painter, picture);
  paintDots(painter, picture, live);
}
