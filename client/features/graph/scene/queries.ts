// Queries on a graph: the shortest path between two nodes, similar nodes, and nodes whose label has certain words.
import { slugOf } from '../../../../shared/corpus/ids.ts';
import type { Graph, GraphNode } from '../../../../shared/discovery/graph/model.ts';
import { foldText } from '../../../../shared/platform/text/fold.ts';

const SIMILAR = 8;

export function neighboursOf({ edges }: Pick<Graph, 'edges'>): Map<string, string[]> {
  const neighbours = new Map<string, string[]>();
  for (const { source, target } of edges) {
    if (!neighbours.get(source)?.push(target)) neighbours.set(source, [target]);
    if (!neighbours.get(target)?.push(source)) neighbours.set(target, [source]);
  }
  return neighbours;
}

/** The ids along a shortest path, or null. Among equally short ones it avoids hubs, as those explain the least. */
export function shortestPath(graph: Graph, from: string, to: string): string[] | null {
  const neighbours = neighboursOf(graph);
  const reached = new Map<string, { via: string | null; cost: number }>([[from, { via: null, cost: 0 }]]);
  for (let front = [from]; front.length > 0 && !reached.has(to);) {
    const next: typeof reached = new Map();
    for (const id of front) {
      const around = neighbours.get(id) ?? [];
      const cost = (reached.get(id)?.cost ?? 0) + Math.log(around.length);
      for (const other of around)
        if (!reached.has(other) && cost < (next.get(other)?.cost ?? Infinity)) next.set(other, { via: id, cost });
    }
    for (const [id, step] of next) reached.set(id, step);
    front = [...next.keys()];
  }
  if (!reached.has(to)) return null;
  const path = [to];
  for (let via = reached.get(to)?.via; via; via = reached.get(via)?.via) path.unshift(via);
  return path;
}

/** Nodes of the same kind that share the most neighbours with `node`, best first. A rare neighbour counts for more. */
export function similarTo(graph: Graph, node: GraphNode): GraphNode[] {
  const neighbours = neighboursOf(graph);
  const around = (id: string): string[] => neighbours.get(id) ?? [];
  // Two shows have no episode in common, so they are compared by what their episodes have.
  const featuresOf = (id: string): string[] =>
    node.kind === 'show' ? [...new Set(around(id).flatMap(around))] : around(id);
  const own = new Set(featuresOf(node.id));
  return graph.nodes
    .filter(({ id, kind }) => kind === node.kind && id !== node.id)
    .map((other) => {
      const theirs = featuresOf(other.id);
      const shared = theirs.reduce((sum, id) => (own.has(id) ? sum + 1 / Math.log2(1 + around(id).length) : sum), 0);
      return { other, score: shared / Math.sqrt(theirs.length || 1) };
    })
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, SIMILAR)
    .map(({ other }) => other);
}

const foldedLabels = new WeakMap<GraphNode, string>();

function foldedLabel(node: GraphNode): string {
  const label = foldedLabels.get(node) ?? foldText(node.label);
  foldedLabels.set(node, label);
  return label;
}

/** The nodes whose label has every word of `text`, whatever the case and accents. An exact name comes first. */
export function matching(nodes: GraphNode[], text: string): GraphNode[] {
  const words = foldText(text).match(/[^\s"]+/g);
  if (!words) return [];
  const found = nodes.filter((node) => {
    const label = foldedLabel(node);
    return words.every((word) => label.includes(word));
  });
  const wanted = slugOf(foldText(text));
  const isExact = (node: GraphNode): boolean =>
    node.label.length <= text.length + 2 && slugOf(foldedLabel(node)) === wanted;
  return [...found.filter(isExact), ...found.filter((node) => !isExact(node))];
}
