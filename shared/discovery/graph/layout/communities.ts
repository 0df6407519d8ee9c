// Groups related episodes by Louvain over episodes and what they share, with the smallest groups merged away.
import { UndirectedGraph } from 'graphology';
import louvain from 'graphology-communities-louvain';
import { addTo, isEpisode, ranked, specificityOf, type LayoutNode } from './weighted-graph.ts';

/** Groups of episodes, largest first. */
export function communitiesOf(layoutNodes: LayoutNode[], random: () => number): LayoutNode[][] {
  const episodes = layoutNodes.filter(isEpisode);
  const graph = new UndirectedGraph();
  for (const episode of episodes) {
    graph.mergeNode(episode.id);
    for (const { to, strength } of episode.neighbours)
      if (to.neighbours.length > 1) graph.mergeEdge(episode.id, to.id, { weight: strength * specificityOf(to) });
  }
  const found = louvain(graph, { rng: random });
  const groups = new Map<number, LayoutNode[]>();
  const groupOf = new Map<LayoutNode, LayoutNode[]>();
  for (const episode of episodes) {
    const group = groups.get(found[episode.id] ?? -1) ?? [];
    group.push(episode);
    groups.set(found[episode.id] ?? -1, group);
    groupOf.set(episode, group);
  }

  // Smaller groups are merged away, since a phone has no room for more cluster names.
  const least = Math.max(3, Math.sqrt(episodes.length) / 2);
  for (const group of [...groups.values()].sort((a, b) => a.length - b.length)) {
    if (group.length >= least) continue;
    const closest = closestGroup(group, groupOf);
    if (!closest) continue;
    for (const episode of group.splice(0)) groupOf.set(episode, (closest.push(episode), closest));
  }
  return [...groups.values()].filter((group) => group.length > 0).sort((a, b) => b.length - a.length);
}

function closestGroup(group: LayoutNode[], groupOf: Map<LayoutNode, LayoutNode[]>): LayoutNode[] | undefined {
  const votes = new Map<LayoutNode[], number>();
  for (const { to: shared, strength } of group.flatMap(({ neighbours }) => neighbours)) {
    for (const { to } of shared.neighbours) {
      const other = groupOf.get(to);
      if (other && other !== group) addTo(votes, other, strength / shared.neighbours.length / Math.sqrt(other.length));
    }
  }
  return ranked(votes)[0];
}
