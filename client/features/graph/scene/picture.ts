// A picture is the scene as it is shown now: some episodes are unfolded, and some nodes are highlighted.
import type { Lens } from '../../../../shared/contract/graph.ts';
import { episodeIdOf } from '../../../../shared/corpus/ids.ts';
import { partPositions } from '../../../../shared/discovery/graph/episode-rings.ts';
import { isPart, type Graph, type GraphEdge, type GraphNode } from '../../../../shared/discovery/graph/model.ts';
import { boundsOf, distance, type Bounds } from './bounds.ts';
import { withParts } from './filters.ts';
import { matching, shortestPath, similarTo } from './queries.ts';
import type { Dot, Line, Scene } from './scene.ts';

/** The scene's nodes and edges, with the parts of the unfolded episodes. */
export interface Unfolded extends Graph {
  nodes: Dot[];
  scene: Scene;
  /** The unfolded insights and quotes, each mapped to its episode. */
  parts: Map<Dot, Dot | undefined>;
  partLines: Line[];
  episodeIds: Set<string>;
  find: (id: string | undefined) => Dot | undefined;
}

export interface Picture extends Unfolded {
  subject: Dot | undefined;
  /** What the lens found: a path's steps, similar nodes or matches. Null when it asks nothing. */
  found: Dot[] | null;
  /** The highlighted nodes, in the order in which they get labels. When there are none, nothing is dimmed. */
  highlighted: Set<Dot>;
  highlightedLines: Line[];
}

const MAX_HIGHLIGHTED_LINES = 60;

function linesOf(edges: GraphEdge[], find: Unfolded['find']): Line[] {
  return edges.flatMap((edge): Line[] => {
    const [source, target] = [find(edge.source), find(edge.target)];
    return source && target ? [[source, target]] : [];
  });
}

/** `whole` is a graph of the episodes to unfold. */
export function unfold(scene: Scene, whole: Graph): Unfolded {
  const isShown = ({ kind }: GraphNode): boolean => !scene.filters.hiddenKinds.includes(kind);
  const placed = scene.expandable.length > 0 ? whole.nodes.flatMap(({ id }) => scene.byId.get(id) ?? []) : [];
  const own = withParts({ nodes: placed, edges: [] }, whole, { ...scene.filters, hiddenEdges: [] });
  const positions = partPositions(own, (id) => scene.byId.get(id));
  const parts = new Map<string, Dot>();
  for (const node of own.nodes) {
    const at = isPart(node) && isShown(node) && positions.get(node.id);
    if (at) parts.set(node.id, { ...node, ...at, cluster: -1, degree: 1, size: node.kind === 'insight' ? 3.4 : 2.2 });
  }
  const find = (id = ''): Dot | undefined => {
    const dot = parts.get(id) ?? scene.byId.get(id);
    return dot && isShown(dot) ? dot : undefined;
  };
  const edges = own.edges.filter(
    ({ source, target, kind }) => find(source) && find(target) && !scene.filters.hiddenEdges.includes(kind),
  );
  const partEdges = edges.filter(({ kind }) => kind === 'yields' || kind === 'supported-by');
  return {
    scene,
    find,
    nodes: [...scene.dots, ...parts.values()],
    edges: [...scene.edges, ...edges],
    parts: new Map([...parts.values()].map((part) => [part, scene.byId.get(episodeIdOf(part.id) ?? '')])),
    partLines: linesOf(partEdges, find),
    episodeIds: new Set(placed.filter(({ episode }) => episode).map(({ id }) => id)),
  };
}

function answer(graph: Unfolded, { from, to, like, q }: Lens): { found: Dot[]; lines: Line[] } | null {
  const dots = (ids: string[]): Dot[] => ids.flatMap((id) => graph.find(id) ?? []);
  if (from && to) {
    const found = dots(shortestPath(graph, from, to) ?? []);
    return { found, lines: found.slice(1).map((dot, index) => [found[index] as Dot, dot]) };
  }
  if (like) {
    const model = graph.find(like);
    const found = model ? (similarTo(graph, model) as Dot[]) : [];
    return { found, lines: [] };
  }
  return q ? { found: matching(graph.nodes, q) as Dot[], lines: [] } : null;
}

export function pictureOf(graph: Unfolded, lens: Lens): Picture {
  const subject = graph.find(lens.subject);
  const answered = answer(graph, lens);
  // A single match is highlighted as if it had been selected.
  const picked = subject ?? (lens.q && answered?.found.length === 1 ? answered.found[0] : undefined);
  const opens = picked && !answered?.lines.length && !(lens.focus && picked.id === lens.focus);
  const edges = opens ? graph.edges.filter(({ source, target }) => source === picked.id || target === picked.id) : [];
  const spokes = linesOf(edges, graph.find).sort((a, b) => distance(...a) - distance(...b));
  const quotes = opens ? [...graph.parts].flatMap(([part, episode]) => (episode === picked ? [part] : [])) : [];
  const highlighted = [
    opens ? picked : undefined,
    graph.find(lens.like),
    ...(answered?.found ?? []),
    ...spokes.flat(),
    ...quotes,
  ];
  return {
    ...graph,
    subject: subject ?? graph.find(lens.from ?? lens.like),
    found: answered?.found ?? null,
    highlighted: new Set(highlighted.filter((dot) => dot !== undefined)),
    highlightedLines: [...(answered?.lines ?? []), ...spokes].slice(0, MAX_HIGHLIGHTED_LINES),
  };
}

/** The bounds that the camera should show for the lens, or null when the lens selects nothing visible. */
export function targetBoundsOf({ find, found, highlightedLines, subject: marked }: Picture, lens: Lens): Bounds | null {
  const subject = find(lens.subject);
  if (lens.focus && (!found || subject)) return null;
  if (!subject) return found?.length ? boundsOf(marked ? [marked, ...found] : found, 80) : null;
  if (isPart(subject)) return boundsOf([subject], 36);
  if (subject.kind === 'episode') return boundsOf([subject], 62);
  const reach = highlightedLines[Math.floor(highlightedLines.length * 0.7)];
  return boundsOf([subject], Math.min(900, Math.max(110, reach ? distance(...reach) * 1.1 : 0)));
}
