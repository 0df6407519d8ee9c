import { useMemo } from 'react';
import { episodeIdOf } from '../../../../shared/corpus/ids.ts';
import { isPart, type Graph } from '../../../../shared/discovery/graph/model.ts';
import type { Layout } from '../../../../shared/discovery/graph/records.ts';
import { subgraph } from '../scene/filters.ts';
import type { Opened } from './read-files.ts';
import type { Source } from './source.ts';
import { useLayout } from './use-layout.ts';

/** Folds each episode's parts away, and counts them on it. Parts whose episode is missing stay as nodes of their own. */
function foldParts(graph: Graph): Graph {
  const episodes = new Set(graph.nodes.filter(({ episode }) => episode).map(({ id }) => id));
  const counts = new Map([...episodes].map((id) => [id, { insightCount: 0, groundedCount: 0, quoteCount: 0 }]));
  const overview = subgraph(graph, (node) => {
    const own = isPart(node) ? counts.get(episodeIdOf(node.id) ?? '') : undefined;
    if (!own) return true;
    own[node.kind === 'quote' ? 'quoteCount' : 'insightCount']++;
    own.groundedCount += Number(node.grounded === true);
    return false;
  });
  const nodes = overview.nodes.map((node) => ({
    ...node,
    episode: node.episode && { ...node.episode, ...counts.get(node.id) },
  }));
  return { nodes, edges: overview.edges };
}

function wholeEpisodes(graph: Graph, ids: string[]): Graph {
  const edges = ids.length > 0 ? graph.edges.filter(({ source }) => ids.includes(episodeIdOf(source) ?? '')) : [];
  const ends = new Set(edges.flatMap(({ source, target }) => [source, target]));
  return { nodes: graph.nodes.filter(({ id }) => ends.has(id)), edges };
}

/** A `seed` above zero lays out anew, whatever positions came with the files. */
export function useFiles({ graph, positions }: Opened, seed: number): Source | null {
  const overview = useMemo(() => foldParts(graph), [graph]);
  const given = useMemo(
    (): Layout => ({ positions: seed > 0 ? new Map() : positions, clusters: [] }),
    [positions, seed],
  );
  const layout = useLayout(overview, given, { seed });
  return useMemo(
    () => layout && { overview, layout, unfold: async (ids) => wholeEpisodes(graph, ids) },
    [graph, overview, layout],
  );
}
