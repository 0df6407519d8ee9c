// The overview as the layout sees it: how strongly each node holds on to its neighbours.
import { HEART_RADIUS, NODE_RADIUS } from '../flower.ts';
import type { EdgeKind, Graph, GraphNode } from '../model.ts';
import type { Point } from '../records.ts';

export interface Body extends GraphNode {
  ties: { to: Body; strength: number }[];
}

const STRENGTHS: Partial<Record<EdgeKind, number>> = { publishes: 0.8, discusses: 1, features: 0.9 };

export function bodiesOf({ nodes, edges }: Graph): Body[] {
  const bodies = new Map(nodes.map(({ id, kind, label }): [string, Body] => [id, { id, kind, label, ties: [] }]));
  for (const edge of edges) {
    const source = bodies.get(edge.source);
    const target = bodies.get(edge.target);
    if (!source || !target || source === target) continue;
    // An episode names its best topics first.
    const rank = source.kind === 'episode' ? source.ties.length : 0;
    const strength = (STRENGTHS[edge.kind] ?? 0.5) / (1 + rank / 12);
    source.ties.push({ to: target, strength });
    target.ties.push({ to: source, strength });
  }
  return [...bodies.values()];
}

/** What a tie to `body` says about belonging together: a host or a topic that is everywhere says little. */
export const telling = (body: Body): number => 1 / Math.log2(1 + Math.max(2, body.ties.length));

export const isEpisode = ({ kind }: Body): boolean => kind === 'episode';

export const roomOf = (body: Body): number => (isEpisode(body) ? HEART_RADIUS : NODE_RADIUS);

export function addTo<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

/** Largest total first; equal ones keep their order. */
export const ranked = <Key>(totals: Map<Key, number>): Key[] =>
  [...totals].sort((a, b) => b[1] - a[1]).map(([key]) => key);

export function middleOf(pulls: [at: Point, weight: number][]): Point {
  const total = pulls.reduce((sum, [, weight]) => sum + weight, 0) || 1;
  const mean = (axis: 'x' | 'y'): number => pulls.reduce((sum, [at, weight]) => sum + at[axis] * weight, 0) / total;
  return { x: mean('x'), y: mean('y') };
}

/** The same numbers for the same seed, so a relay and a phone draw the same map. */
export function seeded(seed: number): () => number {
  let state = Math.imul(seed + 1, 2_654_435_761);
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}
