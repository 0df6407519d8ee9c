// The shape of one new cluster, around the origin: a force layout of its episodes and what they share.
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import { leafRing, NODE_RADIUS } from '../episode-rings.ts';
import type { Point } from '../records.ts';
import { OccupancyGrid } from './occupancy-grid.ts';
import { isEpisode, middleOf, type LayoutNode } from './weighted-graph.ts';

const STEPS = 140;

interface Particle extends Point {
  node: LayoutNode;
  radius: number;
  leaves: LayoutNode[];
}

export interface Island {
  positions: Map<LayoutNode, Point>;
  radius: number;
}

/** Lays out a cluster's `members`, its episodes and shared nodes. `leavesOf` gives the nodes that ring an episode. */
export function shapeIsland(
  members: LayoutNode[],
  leavesOf: (episode: LayoutNode) => LayoutNode[],
  random: () => number,
): Island {
  const particles = new Map<LayoutNode, Particle>();
  const spread = 70 * Math.sqrt(members.length);
  for (const node of members) {
    const leaves = isEpisode(node) ? leavesOf(node) : [];
    // A well-connected node is drawn larger, and is the likelier to need room for its name.
    const radius = isEpisode(node)
      ? leafRing(leaves.length).radius + 2
      : NODE_RADIUS + Math.min(18, 3 * Math.sqrt(node.neighbours.length));
    particles.set(node, { node, radius, leaves, x: (random() - 0.5) * spread, y: (random() - 0.5) * spread });
  }
  simulate(particles, random);

  const all = [...particles.values()].sort((a, b) => b.radius - a.radius);
  const middle = middleOf(all.map((particle) => [particle, particle.radius ** 2]));
  const grid = new OccupancyGrid();
  const island: Island = { positions: new Map(), radius: 0 };
  for (const { node, radius, leaves, x, y } of all) {
    // The forces only discourage overlaps. The grid rules them out.
    const at = grid.roomNear({ x: x - middle.x, y: y - middle.y }, radius, 0);
    grid.take(at, radius, 0);
    island.positions.set(node, at);
    island.radius = Math.max(island.radius, Math.hypot(at.x, at.y) + radius);
    for (const [index, offset] of leafRing(leaves.length).offsets.entries())
      island.positions.set(leaves[index] as LayoutNode, { x: at.x + offset.x, y: at.y + offset.y });
  }
  return island;
}

function simulate(particles: Map<LayoutNode, Particle>, random: () => number): void {
  const links = [...particles.values()].flatMap((source) =>
    (isEpisode(source.node) ? source.node.neighbours : []).flatMap(({ to, strength }) => {
      const target = particles.get(to);
      return target ? [{ source, target, strength: (0.6 * strength) / to.neighbours.length }] : [];
    }),
  );
  const springs = forceLink<Particle, (typeof links)[number]>(links)
    .distance(({ source, target }) => source.radius + target.radius)
    .strength(({ strength }) => strength);
  const simulation = forceSimulation([...particles.values()])
    .stop()
    .randomSource(random)
    .alphaDecay(1 - 0.01 ** (1 / STEPS))
    .force('springs', springs)
    .force('x', forceX().strength(0.035))
    .force('y', forceY().strength(0.035));
  // Nodes first sort themselves while they can still pass through each other.
  simulation.force('apart', forceManyBody().strength(-160).theta(1.2)).tick(STEPS / 4);
  simulation.force('apart', forceCollide<Particle>(({ radius }) => radius + 3).strength(1)).tick((STEPS * 3) / 4);
}
