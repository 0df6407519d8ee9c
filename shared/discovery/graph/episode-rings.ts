// An episode is drawn with rings around it: its insights, then their quotes, then its leaves, which are the topics and
// people that no other episode has. All lengths are in map units.
import { isPart, type Graph } from './model.ts';
import type { Point } from './records.ts';

/** The radius reserved for an episode with its insights and quotes. */
export const EPISODE_RADIUS = 38;
/** The radius reserved for any other node. */
export const NODE_RADIUS = 9;
const LEAF_RING = EPISODE_RADIUS + NODE_RADIUS + 2;
const LEAF_GAP = NODE_RADIUS * 2 + 2;
const INSIGHTS_PER_RING = 12;

export const polar = (from: Point, radius: number, angle: number): Point => ({
  x: from.x + radius * Math.cos(angle),
  y: from.y + radius * Math.sin(angle),
});

const angleAt = (share: number): number => 2 * Math.PI * share - Math.PI / 2;

/** Where `amount` leaves go around the origin, ring by ring, and the radius that holds them all. */
export function leafRing(amount: number): { offsets: Point[]; radius: number } {
  const offsets: Point[] = [];
  let radius = EPISODE_RADIUS;
  for (let ring = LEAF_RING; offsets.length < amount; ring += LEAF_GAP) {
    const left = amount - offsets.length;
    // One wider ring looks better than a second with a few on it.
    if (left <= 22) ring = Math.max(ring, (left * LEAF_GAP) / (2 * Math.PI));
    const here = left <= 22 ? left : Math.min(left, Math.floor((2 * Math.PI * ring) / LEAF_GAP));
    for (let index = 0; index < here; index++) offsets.push(polar({ x: 0, y: 0 }, ring, angleAt((index + 0.3) / here)));
    radius = ring + NODE_RADIUS;
  }
  return { offsets, radius };
}

/** The position of one of an episode's `amount` insights or quotes. Many of them are staggered over three rings. */
export function partAt(episode: Point, kind: 'insight' | 'quote', index: number, amount: number): Point {
  const stagger = amount > INSIGHTS_PER_RING * (kind === 'quote' ? 2 : 1) ? ((index % 3) - 1) * 3.5 : 0;
  return polar(episode, (kind === 'insight' ? 20 : 33) + stagger, angleAt(index / amount));
}

/** The positions of the insights and quotes in `graph`, around those of their episodes that `at` knows. */
export function partPositions(graph: Graph, at: (episodeId: string) => Point | undefined): Map<string, Point> {
  const parts = new Set(graph.nodes.filter(isPart).map(({ id }) => id));
  const children = new Map<string, string[]>();
  for (const { source, target, kind } of graph.edges) {
    if (!parts.has(target) || (kind !== 'yields' && kind !== 'supported-by')) continue;
    if (!children.get(source)?.push(target)) children.set(source, [target]);
  }
  const positions = new Map<string, Point>();
  for (const [episodeId, insights] of children) {
    const centre = parts.has(episodeId) ? undefined : at(episodeId);
    if (!centre) continue;
    for (const [index, insight] of insights.entries()) {
      positions.set(insight, partAt(centre, 'insight', index, insights.length));
      const quotes = (children.get(insight) ?? []).filter((quote) => !positions.has(quote));
      const step = Math.min(0.9 / quotes.length, insights.length / 20);
      for (const [order, quote] of quotes.entries()) {
        const turn = (index + (order - (quotes.length - 1) / 2) * step) / insights.length;
        positions.set(quote, polar(centre, 33, angleAt(turn)));
      }
    }
  }
  return positions;
}
