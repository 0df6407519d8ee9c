import type { PlacedGraph } from '../../../../shared/discovery/exports/document.ts';
import type { Picture } from './picture.ts';

/** The visible graph, for an export. Clusters are islands of the force map, so other arrangements leave them out. */
export function placedGraphOf({ nodes, edges, scene }: Picture): PlacedGraph {
  const hasIslands = scene.islands.length > 0;
  return {
    edges,
    nodes: nodes.map(({ degree: _degree, size: _size, cluster, ...node }) =>
      hasIslands && cluster >= 0 ? { ...node, cluster } : node,
    ),
  };
}
