// Computes the islands under the nodes: for each cluster, contour lines of its nodes' density.
import { contours } from 'd3-contour';
import type { Point } from '../../../../shared/discovery/graph/records.ts';
import { boundsOf, type Bounds } from './bounds.ts';

export interface Island extends Point {
  cluster: number;
  name: string;
  bounds: Bounds;
  /** How many nodes lie on the island. */
  size: number;
  /** Closed outlines for each contour level: the coast first, then the hills. */
  levels: Point[][][];
}

const HEIGHTS = [0.3, 1.12];
const EPISODE = { reach: 132, height: 1 };
const OTHER = { reach: 64, height: 0.42 };
const CELL = { least: 16, mostAcross: 64 };

type ClusteredPoint = Point & { kind: string; cluster: number };

export function islandsOf(nodes: ClusteredPoint[], names: Map<number, string>): Island[] {
  const members = new Map<number, ClusteredPoint[]>();
  for (const node of nodes) if (!members.get(node.cluster)?.push(node)) members.set(node.cluster, [node]);
  return [...members]
    .map(([cluster, own]) => ({
      ...medianOf(own),
      cluster,
      name: names.get(cluster) ?? '',
      bounds: boundsOf(own),
      size: own.length,
      levels: outlinesOf(own),
    }))
    .sort((a, b) => b.size - a.size);
}

/** The median, which stays on the main island when a cluster has outlying ones. */
function medianOf(points: Point[]): Point {
  const median = (axis: 'x' | 'y'): number =>
    new Float64Array(points.map((point) => point[axis])).sort()[points.length >> 1] ?? 0;
  return { x: median('x'), y: median('y') };
}

function outlinesOf(nodes: ClusteredPoint[]): Point[][][] {
  const { left, top, right, bottom } = boundsOf(nodes, EPISODE.reach);
  const cell = Math.max(CELL.least, Math.sqrt((right - left) * (bottom - top)) / CELL.mostAcross);
  const [columns, rows] = [Math.ceil((right - left) / cell) + 1, Math.ceil((bottom - top) / cell) + 1];
  const heights = new Float32Array(columns * rows);
  for (const node of nodes) {
    const { reach, height } = node.kind === 'episode' ? EPISODE : OTHER;
    const [x, y, span] = [(node.x - left) / cell, (node.y - top) / cell, reach / cell];
    for (let row = Math.ceil(y - span); row <= y + span; row++) {
      for (let column = Math.ceil(x - span); column <= x + span; column++) {
        const nearness = 1 - ((column - x) ** 2 + (row - y) ** 2) / span ** 2;
        const index = row * columns + column;
        if (nearness > 0) heights[index] = (heights[index] ?? 0) + height * nearness ** 2;
      }
    }
  }
  // Only outer rings are drawn, since holes would clutter an island. A value lies in the middle of its grid cell.
  return contours()
    .size([columns, rows])
    .thresholds(HEIGHTS)(heights as ArrayLike<number> as number[])
    .map(({ coordinates }) =>
      coordinates.map(([outer = []]) =>
        outer.slice(1).map(([x = 0, y = 0]) => ({ x: left + (x - 0.5) * cell, y: top + (y - 0.5) * cell })),
      ),
    );
}
