// Lays the overview out as a map of islands, one for each cluster. A node that has a position keeps it. New episodes
// that form a community become a new island, and others join the edge of the island that they share most with.
import { leafRing, NODE_RADIUS } from '../episode-rings.ts';
import type { Graph } from '../model.ts';
import type { Layout, Point, Position } from '../records.ts';
import { communitiesOf } from './communities.ts';
import { shapeIsland } from './island.ts';
import { nameClusters } from './names.ts';
import { OccupancyGrid } from './occupancy-grid.ts';
import {
  addTo,
  isEpisode,
  layoutNodesOf,
  middleOf,
  ranked,
  roomOf,
  seeded,
  specificityOf,
  type LayoutNode,
} from './weighted-graph.ts';

/** Fewer new episodes than this are not looked at as a community. */
const LEAST_COMMUNITY = 3;
/** The map grows into the shape of a phone. */
const TALLNESS = 1.9;
const ORIGIN = { x: 0, y: 0 };
const NO_LAYOUT: Layout = { positions: new Map(), clusters: [] };

class LayoutBuilder {
  readonly positions = new Map<string, Position>();
  readonly grid = new OccupancyGrid();
  private nextCluster = 0;

  newCluster(): number {
    return this.nextCluster++;
  }

  lacks = ({ id }: LayoutNode): boolean => !this.positions.has(id);

  put(node: LayoutNode, { x, y }: Point, cluster: number): void {
    // Adding zero turns -0, which JSON would not give back, into 0.
    this.positions.set(node.id, { x: Math.round(x) + 0, y: Math.round(y) + 0, cluster });
    this.grid.take({ x, y }, roomOf(node), cluster);
    this.nextCluster = Math.max(this.nextCluster, cluster + 1);
  }

  /** The placed neighbours of `layoutNodes`, each with its pull. */
  pullsOn(layoutNodes: LayoutNode[]): [Position, number][] {
    return layoutNodes.flatMap(({ neighbours }) =>
      neighbours.flatMap(({ to, strength }): [Position, number][] => {
        const at = this.positions.get(to.id);
        return at ? [[at, strength * specificityOf(to)]] : [];
      }),
    );
  }
}

/** Gives every node of the overview a position, and drops those of nodes that are gone. */
export function layOut(overview: Graph, before: Layout = NO_LAYOUT, seed = 0): Layout {
  const layoutNodes = layoutNodesOf(overview);
  const builder = new LayoutBuilder();
  for (const node of layoutNodes) {
    const at = before.positions.get(node.id);
    if (at) builder.put(node, at, at.cluster);
  }
  const waiting = layoutNodes.filter((node) => isEpisode(node) && builder.lacks(node));
  if (waiting.length >= LEAST_COMMUNITY) addIslands(builder, layoutNodes, seeded(seed));
  for (const node of [...waiting, ...layoutNodes]) if (builder.lacks(node)) placeNode(builder, node);
  return { positions: builder.positions, clusters: nameClusters(layoutNodes, builder.positions, before) };
}

function addIslands(builder: LayoutBuilder, layoutNodes: LayoutNode[], random: () => number): void {
  const islands = communitiesOf(layoutNodes, random).flatMap((community) => {
    const fresh = community.filter(builder.lacks);
    const isNew = fresh.length >= LEAST_COMMUNITY && fresh.length >= (community.length - fresh.length) * 2;
    return isNew ? [fresh] : [];
  });
  const islandOf = new Map(
    islands.flatMap((members) => members.map((episode): [LayoutNode, LayoutNode[]] => [episode, members])),
  );
  for (const node of layoutNodes) {
    if (isEpisode(node) || isLeaf(node) || !builder.lacks(node)) continue;
    const votes = new Map<LayoutNode[] | undefined, number>();
    for (const { to, strength } of node.neighbours) if (islandOf.has(to)) addTo(votes, islandOf.get(to), strength);
    ranked(votes)[0]?.push(node);
  }
  const leavesOf = (episode: LayoutNode): LayoutNode[] =>
    neighboursOf(episode).filter((to) => isLeaf(to) && builder.lacks(to));
  for (const members of islands) {
    const { positions, radius } = shapeIsland(members, leavesOf, random);
    const cluster = builder.newCluster();
    // An island is pulled towards the middle, which keeps the map compact.
    const { x, y } = middleOf(builder.pullsOn(members));
    const centre = builder.grid.roomNear({ x: x / 4, y: y / 2 }, radius, cluster, TALLNESS);
    for (const [node, at] of positions) builder.put(node, { x: centre.x + at.x, y: centre.y + at.y }, cluster);
  }
}

/** Places one node beside its neighbours. An episode's neighbours that have no position yet become its leaves. */
function placeNode(builder: LayoutBuilder, node: LayoutNode): void {
  const pulls = builder.pullsOn([node]);
  const votes = new Map<number, number>();
  for (const [at, pull] of pulls) addTo(votes, at.cluster, pull);
  const cluster = ranked(votes)[0] ?? (isEpisode(node) ? builder.newCluster() : 0);
  const wanted = pulls.length > 0 ? middleOf(pulls.filter(([at]) => at.cluster === cluster)) : ORIGIN;

  const leaves = isEpisode(node) ? neighboursOf(node).filter((to) => !isEpisode(to) && builder.lacks(to)) : [];
  const ring = leafRing(leaves.length);
  const centre = builder.grid.roomNear(wanted, (isEpisode(node) ? ring.radius : NODE_RADIUS) + 4, cluster);
  builder.put(node, centre, cluster);
  for (const [index, { x, y }] of ring.offsets.entries())
    builder.put(leaves[index] as LayoutNode, { x: centre.x + x, y: centre.y + y }, cluster);
}

const neighboursOf = ({ neighbours }: LayoutNode): LayoutNode[] => [...new Set(neighbours.map(({ to }) => to))];

const isLeaf = (node: LayoutNode): boolean => node.neighbours.length === 1 && !isEpisode(node);
