// A scene holds the nodes that pass the filters, with their positions and order of importance. It is rebuilt only when
// the graph, the filters or the arrangement change. Selection and unfolding are added in picture.ts.
import type { Filters } from '../../../../shared/contract/graph.ts';
import { isPart, type GraphEdge, type GraphNode } from '../../../../shared/discovery/graph/model.ts';
import type { Layout, Point, Position } from '../../../../shared/discovery/graph/records.ts';
import { boundsOf, distance, type Bounds } from './bounds.ts';
import type { FilteredGraph } from './filters.ts';
import { islandsOf, type Island } from './islands.ts';
import { KINDS } from './kinds.ts';

export interface Dot extends GraphNode, Position {
  degree: number;
  /** The node's radius in pixels when the map is at its natural size. */
  size: number;
}

export type Line = [Dot, Dot];

/** A ring around the origin, or a line across the map, with its caption. */
export type Guide = { label: string } & ({ radius: number } | { y: number; left: number; right: number });

/** Positions that take the place of the force map's. */
export interface Arranged {
  positions: Map<string, Point>;
  guides: Guide[];
  /** Chooses the edges to draw. By default, short edges are drawn. */
  draws?: (edge: GraphEdge) => boolean;
  /** Whether the arrangement surrounds the origin, so that labels point outwards. */
  isRound?: boolean;
  /** The arrangement's minimum extent to either side, labels included. */
  halfWidth?: number;
}

export interface Scene {
  filters: Filters;
  /** The visible nodes, most important first. */
  dots: Dot[];
  /** Every node by id, including those of hidden kinds. */
  byId: Map<string, Dot>;
  edges: GraphEdge[];
  /** The edges that are always drawn. The others are drawn only when one of their ends is selected. */
  lines: Line[];
  /** The episodes whose insights and quotes are drawn around them, even when episodes themselves are hidden. */
  expandable: Dot[];
  islands: Island[];
  guides: Guide[];
  isRound: boolean;
  bounds: Bounds;
  counts: FilteredGraph['counts'];
  /** How many nodes pass the filters, folded or not. */
  total: number;
}

const SHORT_EDGE = 190;
/** A graph with no more edges than this cannot be a hairball. */
const FEW_EDGES = 120;

function sizeOf({ kind, degree }: Dot, folded: boolean): number {
  if (kind === 'show') return 11;
  if (kind === 'episode') return 8;
  return folded ? Math.min(9.5, 3.6 + 1.3 * Math.log2(Math.max(1, degree))) : 5.5;
}

/** A node's importance. Shows rank highest, and an episode ranks with a topic that three episodes have. */
const weightOf = ({ kind, degree }: Dot): number =>
  kind === 'episode' ? 2.5 + degree / 1000 : degree * (kind === 'show' ? 4 : 1);

function cornersOf(arranged: Arranged | null): Point[] {
  const sides = arranged?.halfWidth ? [-arranged.halfWidth, arranged.halfWidth].map((x) => ({ x, y: 0 })) : [];
  const starts = arranged?.guides.flatMap((guide) => ('y' in guide ? [{ x: guide.left, y: guide.y }] : [])) ?? [];
  return [...sides, ...starts];
}

export function sceneOf(passing: FilteredGraph, filters: Filters, layout: Layout, arranged: Arranged | null): Scene {
  const byId = new Map<string, Dot>();
  for (const { id, kind, label, episode, grounded, startSeconds } of passing.nodes) {
    const mapped = layout.positions.get(id);
    const at = arranged ? arranged.positions.get(id) : mapped;
    const cluster = mapped?.cluster ?? -1;
    // The fields are written out so that all dots have one object shape, which keeps loops over them quick.
    if (at)
      byId.set(id, {
        id,
        kind,
        label,
        episode,
        grounded,
        startSeconds,
        x: at.x,
        y: at.y,
        cluster,
        degree: 0,
        size: 0.5,
      });
  }
  const isShown = ({ kind }: GraphNode): boolean => !filters.hiddenKinds.includes(kind);
  const [edges, lines]: [GraphEdge[], Line[]] = [[], []];
  const isFew = passing.edges.length <= FEW_EDGES;
  for (const edge of passing.edges) {
    const source = byId.get(edge.source);
    const target = byId.get(edge.target);
    if (!source || !target) continue;
    source.degree++;
    target.degree++;
    if (!isShown(source) || !isShown(target)) continue;
    edges.push(edge);
    if (arranged?.draws?.(edge) ?? (isFew || distance(source, target) < SHORT_EDGE)) lines.push([source, target]);
  }
  const all = [...byId.values()];
  for (const dot of all) dot.size = sizeOf(dot, passing.folded);
  const showsParts = KINDS.some((kind) => isPart({ kind }) && !filters.hiddenKinds.includes(kind));
  return {
    filters,
    dots: all.filter(isShown).sort((a, b) => weightOf(b) - weightOf(a)),
    byId,
    edges,
    lines,
    expandable: passing.folded && showsParts ? all.filter(({ episode }) => episode) : [],
    islands: arranged ? [] : islandsOf(all, new Map(layout.clusters.map(({ cluster, name }) => [cluster, name]))),
    guides: arranged?.guides ?? [],
    isRound: arranged?.isRound ?? false,
    bounds: boundsOf([...all, ...cornersOf(arranged)], passing.folded ? 56 : 10),
    counts: passing.counts,
    total: KINDS.reduce((sum, kind) => sum + (filters.hiddenKinds.includes(kind) ? 0 : passing.counts[kind]), 0),
  };
}
