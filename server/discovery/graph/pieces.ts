import type { MapPiece } from '../../../shared/contract/graph.ts';
import type { Graph } from '../../../shared/discovery/graph/model.ts';
import type { Layout } from '../../../shared/discovery/graph/records.ts';

/** Cuts a layout into records. Each node goes with the first episode that has it, so later episodes change nothing. */
export function piecesOf({ nodes, edges }: Graph, { positions, clusters }: Layout): MapPiece[] {
  const brought = new Map(nodes.filter(({ kind }) => kind === 'episode').map(({ id }) => [id, [id]]));
  const seen = new Set<string>();
  for (const { source, target } of edges) {
    const [episode, other] = brought.has(source) ? [source, target] : [target, source];
    if (!seen.has(other)) brought.get(episode)?.push(other);
    seen.add(other);
  }
  const ofEpisodes = [...brought].map(([id, ids]): MapPiece => ({
    id,
    positions: ids.flatMap((each) => {
      const at = positions.get(each);
      return at ? [[each, at.x, at.y, at.cluster]] : [];
    }),
  }));
  return [...clusters.map((cluster) => ({ id: `cluster:${cluster.cluster}`, ...cluster })), ...ofEpisodes];
}
