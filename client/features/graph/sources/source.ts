import type { Graph } from '../../../../shared/discovery/graph/model.ts';
import type { Layout } from '../../../../shared/discovery/graph/records.ts';

/** A graph to explore: the corpus, or opened files. */
export interface Source {
  overview: Graph;
  layout: Layout;
  /** A graph that holds these episodes whole, with their insights and quotes. */
  unfold: (episodeIds: string[]) => Promise<Graph>;
}

export const NO_GRAPH: Graph = { nodes: [], edges: [] };
