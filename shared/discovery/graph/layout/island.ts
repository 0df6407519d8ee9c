// The shape of one new cluster, around the origin: a force layout of its episodes and what they share.
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import { leafRing, NODE_RADIUS } from '../flower.ts';
import type { Point } from '../records.ts';
import { Ground } from './ground.ts';
import { isEpisode, middleOf, type Body } from './ties.ts';

const STEPS = 140;

interface Particle extends Point {
  body: Body;
  radius: number;
  leaves: Body[];
}

export interface Island {
  places: Map<Body, Point>;
  radius: number;
}

/** `members` are its episodes and shared nodes; `leavesOf` gives what rings an episode. */
export function shapeIsland(members: Body[], leavesOf: (episode: Body) => Body[], random: () => number): Island {
  const particles = new Map<Body, Particle>();
  const spread = 70 * Math.sqrt(members.length);
  for (const body of members) {
    const leaves = isEpisode(body) ? leavesOf(body) : [];
    // A well-connected node is drawn larger, and is the likelier to need room for its name.
    const radius = isEpisode(body)
      ? leafRing(leaves.length).radius + 2
      : NODE_RADIUS + Math.min(18, 3 * Math.sqrt(body.ties.length));
    particles.set(body, { body, radius, leaves, x: (random() - 0.5) * spread, y: (random() - 0.5) * spread });
  }
  settle(particles, random);

  const all = [...particles.values()].sort((a, b) => b.radius - a.radius);
  const middle = middleOf(all.map((particle) => [particle, particle.radius ** 2]));
  const ground = new Ground();
  const island: Island = { places: new Map(), radius: 0 };
  for (const { body, radius, leaves, x, y } of all) {
    // Forces only discourage overlaps. This rules them out.
    const at = ground.roomNear({ x: x - middle.x, y: y - middle.y }, radius, 0);
    ground.take(at, radius, 0);
    island.places.set(body, at);
    island.radius = Math.max(island.radius, Math.hypot(at.x, at.y) + radius);
    for (const [index, offset] of leafRing(leaves.length).offsets.entries())
      island.places.set(leaves[index] as Body, { x: at.x + offset.x, y: at.y + offset.y });
  }
  return island;
}

function settle(particles: Map<Body, Particle>, random: () => number): void {
  const links = [...particles.values()].flatMap((source) =>
    (isEpisode(source.body) ? source.body.ties : []).flatMap(({ to, strength }) => {
      const target = particles.get(to);
      return target ? [{ source, target, strength: (0.6 * strength) / to.ties.length }] : [];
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
