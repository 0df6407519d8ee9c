// The overview as a weighted graph for the layout: each node lists its neighbours with their strengths.
import { EPISODE_RADIUS, NODE_RADIUS } from '../episode-rings.ts';
import type { EdgeKind, Graph, GraphNode } from '../model.ts';
import type { Point } from '../records.ts';

export interface LayoutNode extends GraphNode {
  neighbours: { to: LayoutNode; strength: number }[];
}

const STRENGTHS: Partial<Record<EdgeKind, number>> = { publishes: 0.8, discusses: 1, features: 0.9 };

export function layoutNodesOf({ nodes, edges }: Graph): LayoutNode[] {
  const layoutNodes = new Map(
    nodes.map(({ id, kind, label }): [string, LayoutNode] => [id, { id, kind, label, neighbours: [] }]),
  );
  for (const edge of edges) {
    const source = layoutNodes.get(edge.source);
    const target = layoutNodes.get(edge.target);
    if (!source || !target || source === target) continue;
    // An episode names its best topics first.
    const rank = source.kind === 'episode' ? source.neighbours.length : 0;
    const strength = (STRENGTHS[edge.kind] ?? 0.5) / (1 + rank / 12);
    source.neighbours.push({ to: target, strength });
    target.neighbours.push({ to: source, strength });
  }
  return [...layoutNodes.values()];
}

/** How much a shared neighbour says about belonging together. A host or a topic that is everywhere says little. */
export const specificityOf = (node: LayoutNode): number => 1 / Math.log2(1 + Math.max(2, node.neighbours.length));

export const isEpisode = ({ kind }: LayoutNode): boolean => kind === 'episode';

export const roomOf = (node: LayoutNode): number => (isEpisode(node) ? EPISODE_RADIUS : NODE_RADIUS);

export function addTo<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

/** The keys by largest total first. Equal totals keep their order. */
export const ranked = <Key>(totals: Map<Key, number>): Key[] =>
  [...totals].sort((a, b) => b[1] - a[1]).map(([key]) => key);

export function middleOf(pulls: [at: Point, weight: number][]): Point {
  const total = pulls.reduce((sum, [, weight]) => sum + weight, 0) || 1;
  const mean = (axis: 'x' | 'y'): number => pulls.reduce((sum, [at, weight]) => sum + at[axis] * weight, 0) / total;
  return { x: mean('x'), y: mean('y') };
}

/** A seeded random generator, so that a relay and a phone draw the same map. */
export function seeded(seed: number): () => number {
  let state = Math.imul(seed + 1, 2_654_435_761);
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}
