// Which episodes belong together: Louvain over episodes and what they share, with the smallest groups merged away.
import { UndirectedGraph } from 'graphology';
import louvain from 'graphology-communities-louvain';
import { addTo, isEpisode, ranked, telling, type Body } from './ties.ts';

/** Groups of episodes, largest first. */
export function communitiesOf(bodies: Body[], random: () => number): Body[][] {
  const episodes = bodies.filter(isEpisode);
  const graph = new UndirectedGraph();
  for (const episode of episodes) {
    graph.mergeNode(episode.id);
    for (const { to, strength } of episode.ties)
      if (to.ties.length > 1) graph.mergeEdge(episode.id, to.id, { weight: strength * telling(to) });
  }
  const found = louvain(graph, { rng: random });
  const groups = new Map<number, Body[]>();
  const groupOf = new Map<Body, Body[]>();
  for (const episode of episodes) {
    const group = groups.get(found[episode.id] ?? -1) ?? [];
    group.push(episode);
    groups.set(found[episode.id] ?? -1, group);
    groupOf.set(episode, group);
  }

  // More names than this allows would not fit on a phone.
  const least = Math.max(3, Math.sqrt(episodes.length) / 2);
  for (const group of [...groups.values()].sort((a, b) => a.length - b.length)) {
    if (group.length >= least) continue;
    const closest = closestGroup(group, groupOf);
    if (!closest) continue;
    for (const episode of group.splice(0)) groupOf.set(episode, (closest.push(episode), closest));
  }
  return [...groups.values()].filter((group) => group.length > 0).sort((a, b) => b.length - a.length);
}

function closestGroup(group: Body[], groupOf: Map<Body, Body[]>): Body[] | undefined {
  const votes = new Map<Body[], number>();
  for (const { to: shared, strength } of group.flatMap(({ ties }) => ties)) {
    for (const { to } of shared.ties) {
      const other = groupOf.get(to);
      if (other && other !== group) addTo(votes, other, strength / shared.ties.length / Math.sqrt(other.length));
    }
  }
  return ranked(votes)[0];
}
