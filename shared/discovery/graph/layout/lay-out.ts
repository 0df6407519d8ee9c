// Lays the overview out as a map of islands. What has a position keeps it: new episodes that form a community of their
// own become a new island, and the others settle on the shore of the island that they have most in common with.
import { leafRing, NODE_RADIUS } from '../flower.ts';
import type { Graph } from '../model.ts';
import type { Layout, Point, Position } from '../records.ts';
import { communitiesOf } from './communities.ts';
import { Ground } from './ground.ts';
import { shapeIsland } from './island.ts';
import { nameClusters } from './names.ts';
import { addTo, bodiesOf, isEpisode, middleOf, ranked, roomOf, seeded, telling, type Body } from './ties.ts';

/** Fewer new episodes than this are not looked at as a community. */
const LEAST_COMMUNITY = 3;
/** The map grows into the shape of a phone. */
const TALLNESS = 1.9;
const ORIGIN = { x: 0, y: 0 };
const NO_LAYOUT: Layout = { positions: new Map(), clusters: [] };

class Atlas {
  readonly positions = new Map<string, Position>();
  readonly ground = new Ground();
  private nextCluster = 0;

  newCluster(): number {
    return this.nextCluster++;
  }

  lacks = ({ id }: Body): boolean => !this.positions.has(id);

  put(body: Body, { x, y }: Point, cluster: number): void {
    // Adding zero turns -0, which JSON would not give back, into 0.
    this.positions.set(body.id, { x: Math.round(x) + 0, y: Math.round(y) + 0, cluster });
    this.ground.take({ x, y }, roomOf(body), cluster);
    this.nextCluster = Math.max(this.nextCluster, cluster + 1);
  }

  /** The placed neighbours of `bodies`, each with its pull. */
  pullsOn(bodies: Body[]): [Position, number][] {
    return bodies.flatMap(({ ties }) =>
      ties.flatMap(({ to, strength }): [Position, number][] => {
        const at = this.positions.get(to.id);
        return at ? [[at, strength * telling(to)]] : [];
      }),
    );
  }
}

/** Gives every node of the overview a position, and drops those of nodes that are gone. */
export function layOut(overview: Graph, before: Layout = NO_LAYOUT, seed = 0): Layout {
  const bodies = bodiesOf(overview);
  const atlas = new Atlas();
  for (const body of bodies) {
    const at = before.positions.get(body.id);
    if (at) atlas.put(body, at, at.cluster);
  }
  const waiting = bodies.filter((body) => isEpisode(body) && atlas.lacks(body));
  if (waiting.length >= LEAST_COMMUNITY) raiseIslands(atlas, bodies, seeded(seed));
  for (const body of [...waiting, ...bodies]) if (atlas.lacks(body)) settle(atlas, body);
  return { positions: atlas.positions, clusters: nameClusters(bodies, atlas.positions, before) };
}

function raiseIslands(atlas: Atlas, bodies: Body[], random: () => number): void {
  const islands = communitiesOf(bodies, random).flatMap((community) => {
    const fresh = community.filter(atlas.lacks);
    const isNew = fresh.length >= LEAST_COMMUNITY && fresh.length >= (community.length - fresh.length) * 2;
    return isNew ? [fresh] : [];
  });
  const islandOf = new Map(islands.flatMap((members) => members.map((episode): [Body, Body[]] => [episode, members])));
  for (const body of bodies) {
    if (isEpisode(body) || isLeaf(body) || !atlas.lacks(body)) continue;
    const votes = new Map<Body[] | undefined, number>();
    for (const { to, strength } of body.ties) if (islandOf.has(to)) addTo(votes, islandOf.get(to), strength);
    ranked(votes)[0]?.push(body);
  }
  const leavesOf = (episode: Body): Body[] => neighbours(episode).filter((to) => isLeaf(to) && atlas.lacks(to));
  for (const members of islands) {
    const { places, radius } = shapeIsland(members, leavesOf, random);
    const cluster = atlas.newCluster();
    // Drawn towards the middle of the map, which keeps it compact.
    const { x, y } = middleOf(atlas.pullsOn(members));
    const centre = atlas.ground.roomNear({ x: x / 4, y: y / 2 }, radius, cluster, TALLNESS);
    for (const [body, at] of places) atlas.put(body, { x: centre.x + at.x, y: centre.y + at.y }, cluster);
  }
}

/** Puts one node beside what it is tied to. An episode brings the neighbours that have no place yet as its leaves. */
function settle(atlas: Atlas, body: Body): void {
  const pulls = atlas.pullsOn([body]);
  const votes = new Map<number, number>();
  for (const [at, pull] of pulls) addTo(votes, at.cluster, pull);
  const cluster = ranked(votes)[0] ?? (isEpisode(body) ? atlas.newCluster() : 0);
  const wanted = pulls.length > 0 ? middleOf(pulls.filter(([at]) => at.cluster === cluster)) : ORIGIN;

  const leaves = isEpisode(body) ? neighbours(body).filter((to) => !isEpisode(to) && atlas.lacks(to)) : [];
  const ring = leafRing(leaves.length);
  const centre = atlas.ground.roomNear(wanted, (isEpisode(body) ? ring.radius : NODE_RADIUS) + 4, cluster);
  atlas.put(body, centre, cluster);
  for (const [index, { x, y }] of ring.offsets.entries())
    atlas.put(leaves[index] as Body, { x: centre.x + x, y: centre.y + y }, cluster);
}

const neighbours = ({ ties }: Body): Body[] => [...new Set(ties.map(({ to }) => to))];

const isLeaf = (body: Body): boolean => body.ties.length === 1 && !isEpisode(body);
