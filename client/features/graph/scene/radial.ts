// Layouts around one node. They depend on the graph alone, so the phone computes them at once.
import { EPISODE_RADIUS, NODE_RADIUS, polar } from '../../../../shared/discovery/graph/episode-rings.ts';
import type { Graph, GraphEdge } from '../../../../shared/discovery/graph/model.ts';
import { count } from '../../../../shared/platform/text/format.ts';
import { KINDS } from './kinds.ts';
import { neighboursOf } from './queries.ts';
import type { Arranged } from './scene.ts';

const ORIGIN = { x: 0, y: 0 };
const TURN = 2 * Math.PI;
const MOST_SPOKES = 600;
const MOST_IN_A_FAN = 48;

/** Moves the ascending `wanted` angles until they are `step` apart. Returns null if they then exceed a full turn. */
function spread(wanted: number[], step: number): number[] | null {
  const [up, down] = [[...wanted], [...wanted]];
  for (let index = 1; index < wanted.length; index++) {
    const back = wanted.length - 1 - index;
    up[index] = Math.max(up[index] as number, (up[index - 1] as number) + step);
    down[back] = Math.min(down[back] as number, (down[back + 1] as number) - step);
  }
  const angles = up.map((angle, index) => (angle + (down[index] as number)) / 2);
  return (angles.at(-1) ?? 0) - (angles[0] ?? 0) <= TURN - step ? angles : null;
}

/** Arranges nodes in rings by the number of steps from `centre`, or from the best-connected node. */
export function radial(graph: Graph, centre: string | null): Arranged {
  const neighbours = neighboursOf(graph);
  const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
  const degree = (id: string): number => neighbours.get(id)?.length ?? 0;
  const middle = centre && nodes.has(centre) ? centre : [...nodes.keys()].sort((a, b) => degree(b) - degree(a))[0];
  if (!middle) return { positions: new Map(), guides: [] };

  const parents = new Map<string, string | null>([[middle, null]]);
  const rings: { label: string; ids: string[] }[] = [];
  for (let front = [middle]; front.length > 0;) {
    front = front.flatMap((parent) =>
      (neighbours.get(parent) ?? []).filter((id) => !parents.has(id) && parents.set(id, parent)),
    );
    if (front.length > 0) rings.push({ label: count(rings.length + 1, 'step'), ids: front });
  }
  const apart = [...nodes.keys()].filter((id) => !parents.has(id));
  if (apart.length > 0) rings.push({ label: 'Not connected', ids: apart });

  const arranged: Arranged = { positions: new Map([[middle, ORIGIN]]), guides: [], isRound: true };
  const angleOf = new Map<string | null | undefined, number>();
  let outer = EPISODE_RADIUS;
  for (const { label, ids } of rings) {
    const room = 2 * (ids.some((id) => nodes.get(id)?.kind === 'episode') ? EPISODE_RADIUS : NODE_RADIUS) + 6;
    const rows = Math.max(1, Math.floor(Math.sqrt(ids.length / 16)));
    const slots = Math.ceil(ids.length / rows) * rows;
    const inner = Math.max(outer * 1.08 + 40 + room / 2, ((slots / rows) * room) / TURN);
    const wanted = ids.flatMap((id) => angleOf.get(parents.get(id)) ?? []);
    const nearParents = wanted.length > 0 ? spread(wanted, room / inner / rows) : null;
    for (const [index, id] of ids.entries()) {
      const angle = nearParents?.[index] ?? (TURN * (index + 0.5)) / slots - TURN / 4;
      angleOf.set(id, angle);
      arranged.positions.set(id, polar(ORIGIN, inner + (index % rows) * room, angle));
    }
    arranged.guides.push({ label, radius: inner + ((rows - 1) * room) / 2 });
    outer = inner + (rows - 0.5) * room;
  }
  const isSpoke = ({ source, target }: GraphEdge): boolean =>
    nodes.size <= MOST_SPOKES
      ? parents.get(source) === target || parents.get(target) === source
      : source === middle || target === middle;
  return { ...arranged, draws: isSpoke };
}

/** Puts a node between two arcs of its neighbours, in even rows, so that each has room for a label at its side. */
export function fan(graph: Graph, centre: string): Arranged {
  const others = graph.nodes.filter(({ id }) => id !== centre);
  if (others.length > MOST_IN_A_FAN) return radial(graph, centre);
  others.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
  const rows = Math.ceil(others.length / 2);
  const positions = new Map([[centre, ORIGIN]]);
  for (const [index, { id }] of others.entries()) {
    const row = (index % rows) - (rows - 1) / 2;
    const x = 28 + 36 * Math.cos((row / rows) * 2.6);
    // The middle row is left free for the centre's own name.
    positions.set(id, { x: index < rows ? x : -x, y: row * 36 + (row < 0 ? -8 : 40) });
  }
  return {
    positions,
    guides: [],
    isRound: true,
    halfWidth: 190,
    draws: (edge) => [edge.source, edge.target].includes(centre),
  };
}
