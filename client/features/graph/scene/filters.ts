// Applies the graph's filters. Hidden kinds are removed later, so that the legend can still count them.
import type { Filters } from '../../../../shared/contract/graph.ts';
import type { SubjectKind } from '../../../../shared/corpus/ids.ts';
import { isPart, type Graph, type GraphNode } from '../../../../shared/discovery/graph/model.ts';
import { KINDS } from './kinds.ts';

export const NO_FILTERS: Filters = {
  layer: 'both',
  hiddenKinds: [],
  hiddenEdges: [],
  shows: [],
  since: null,
  until: null,
  minDegree: 0,
  groundedOnly: false,
};

export const filtersInUse = (filters: Filters): number =>
  (Object.keys(NO_FILTERS) as (keyof Filters)[]).filter((name) => String(filters[name]) !== String(NO_FILTERS[name]))
    .length;

export interface FilteredGraph extends Graph {
  /** Whether episodes stand for parts that are not among `nodes`. */
  folded: boolean;
  counts: Record<SubjectKind, number>;
}

function episodePasses(episode: NonNullable<GraphNode['episode']>, filters: Filters): boolean {
  const { layer, shows, since, until, groundedOnly } = filters;
  const day = episode.publishedAt?.slice(0, 10);
  if ((layer === 'gi' && !episode.hasGi) || (layer === 'kg' && !episode.hasKg)) return false;
  if ((since && (!day || day < since)) || (until && (!day || day > until))) return false;
  return (shows.length === 0 || shows.includes(episode.feedId)) && (!groundedOnly || episode.groundedCount > 0);
}

function nodePasses(node: GraphNode, filters: Filters): boolean {
  if (node.episode) return episodePasses(node.episode, filters);
  if (isPart(node)) return filters.layer !== 'kg' && !(filters.groundedOnly && node.grounded === false);
  return filters.layer !== 'gi' || node.kind === 'show' || node.kind === 'episode';
}

/** How many of an episode's insights and quotes pass. */
export function foldedIn({ episode }: GraphNode, filters: Filters): { insight: number; quote: number } {
  if (!episode || filters.layer === 'kg') return { insight: 0, quote: 0 };
  return { insight: filters.groundedOnly ? episode.groundedCount : episode.insightCount, quote: episode.quoteCount };
}

function degreesOf({ edges }: Pick<Graph, 'edges'>): Map<string, number> {
  const degrees = new Map<string, number>();
  for (const { source, target } of edges) {
    degrees.set(source, (degrees.get(source) ?? 0) + 1);
    degrees.set(target, (degrees.get(target) ?? 0) + 1);
  }
  return degrees;
}

export function subgraph({ nodes, edges }: Graph, isIncluded: (node: GraphNode) => boolean): Graph {
  const included = nodes.filter(isIncluded);
  if (included.length === nodes.length) return { nodes, edges };
  const ids = new Set(included.map(({ id }) => id));
  return { nodes: included, edges: edges.filter(({ source, target }) => ids.has(source) && ids.has(target)) };
}

function counted(graph: Graph, filters: Filters, folded: boolean): FilteredGraph {
  const counts = Object.fromEntries(KINDS.map((kind) => [kind, 0])) as FilteredGraph['counts'];
  for (const node of graph.nodes) {
    counts[node.kind]++;
    if (!folded || !node.episode) continue;
    const { insight, quote } = foldedIn(node, filters);
    counts.insight += insight;
    counts.quote += quote;
  }
  return { ...graph, folded, counts };
}

export function applyFilters(overview: Graph, filters: Filters): FilteredGraph {
  let graph = subgraph(overview, (node) => nodePasses(node, filters));
  if (graph.nodes.length < overview.nodes.length) {
    // A topic or a person is removed with the last episode that has it.
    const [before, after] = [degreesOf(overview), degreesOf(graph)];
    graph = subgraph(graph, ({ id, kind }) => kind === 'episode' || after.has(id) || !before.has(id));
  }
  if (filters.hiddenEdges.length > 0)
    graph = { ...graph, edges: graph.edges.filter(({ kind }) => !filters.hiddenEdges.includes(kind)) };
  if (filters.minDegree > 0) {
    const degrees = degreesOf(graph);
    const insights = (node: GraphNode): number =>
      filters.hiddenEdges.includes('yields') ? 0 : foldedIn(node, filters).insight;
    graph = subgraph(graph, (node) => (degrees.get(node.id) ?? 0) + insights(node) >= filters.minDegree);
  }
  return counted(graph, filters, true);
}

/** Adds the insights and quotes of `graph`'s episodes, taken from `whole`, a graph of unfolded episodes. */
export function withParts(graph: Graph, whole: Graph, filters: Filters): Graph {
  const ids = new Set(graph.nodes.map(({ id }) => id));
  const candidates = new Map(
    whole.nodes.filter((node) => isPart(node) && nodePasses(node, filters)).map((node) => [node.id, node]),
  );
  const parts = new Map<string, GraphNode>();
  for (const step of ['yields', 'supported-by']) {
    for (const { source, target, kind } of whole.edges) {
      const part = kind === step && (ids.has(source) || parts.has(source)) && candidates.get(target);
      if (part) parts.set(target, part);
    }
  }
  const has = (id: string): boolean => ids.has(id) || parts.has(id);
  const edges = whole.edges.filter(
    ({ source, target, kind }) =>
      (parts.has(source) || parts.has(target)) && has(source) && has(target) && !filters.hiddenEdges.includes(kind),
  );
  return { nodes: [...graph.nodes, ...parts.values()], edges: [...graph.edges, ...edges] };
}

/** One node and its neighbours. */
export function oneHop(graph: Graph, id: string, filters: Filters): FilteredGraph {
  const near = new Set([id]);
  for (const { source, target } of graph.edges) if (source === id || target === id) near.add(source).add(target);
  return counted(
    subgraph(graph, (node) => near.has(node.id)),
    filters,
    false,
  );
}
