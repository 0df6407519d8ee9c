// What a cluster is called: its show when it is all but that show, and otherwise the topics that set it apart.
import { UNNAMED_SHOW } from '../model.ts';
import type { Cluster, Layout, Position } from '../records.ts';
import { addTo, isEpisode, ranked, type Body } from './ties.ts';

/** A name is kept until its cluster has grown by this much, or has lost an episode. */
const GROWTH = 1.25;
const LONGEST = 34;

export function nameClusters(bodies: Body[], positions: Map<string, Position>, before: Layout): Cluster[] {
  const members = new Map<number, Body[]>();
  for (const episode of bodies.filter(isEpisode)) {
    const cluster = positions.get(episode.id)?.cluster ?? 0;
    if (!members.get(cluster)?.push(episode)) members.set(cluster, [episode]);
  }
  const kept = before.clusters.filter(({ cluster, size }) => {
    const now = members.get(cluster) ?? [];
    // Only those that were there count: the number of a cluster that is gone may pass to a new one.
    return now.filter(({ id }) => before.positions.has(id)).length >= size && now.length <= size * GROWTH;
  });
  const used = new Set(
    [UNNAMED_SHOW, ...kept.map(({ name }) => name)].flatMap((name) => name.toLowerCase().split(' · ')),
  );
  const named = [...members]
    .filter(([cluster]) => !kept.some((each) => each.cluster === cluster))
    .sort((a, b) => b[1].length - a[1].length)
    .map(([cluster, episodes]) => ({ cluster, name: nameOf(episodes, used, members.size), size: episodes.length }));
  return [...kept, ...named].sort((a, b) => a.cluster - b.cluster);
}

function nameOf(episodes: Body[], used: Set<string>, clusterCount: number): string {
  const [counts, scores] = [new Map<Body, number>(), new Map<Body, number>()];
  for (const { to, strength } of episodes.flatMap(({ ties }) => ties)) {
    addTo(counts, to, 1);
    addTo(scores, to, strength);
  }
  const shareIn = (body: Body): number => (counts.get(body) ?? 0) / body.ties.length;
  for (const [body, score] of scores) scores.set(body, score * Math.sqrt(shareIn(body)));
  const candidates = ranked(scores).filter(({ label }) => label && !used.has(label.toLowerCase()));

  const show = candidates.find(({ kind }) => kind === 'show');
  const isTheShow = show && shareIn(show) >= 0.6 && (counts.get(show) ?? 0) >= episodes.length * 0.8;
  const [first, ...others] = candidates.filter(({ kind }) => kind === 'topic');
  const lead = (isTheShow && clusterCount > 1 ? show : first) ?? show ?? candidates[0] ?? episodes[0];
  if (!lead) return '';
  const second = lead === first ? others.slice(0, 4).find((other) => goesWith(lead.label, other.label)) : undefined;
  const labels = second ? [lead.label, second.label] : [lead.label];
  for (const label of labels) used.add(label.toLowerCase());
  // "iOS" and "dbt" are spelt so on purpose, but an all-lower-case phrase is not.
  return labels.map((label) => label.replace(/^\p{Ll}(?=\p{Ll}{3})/u, (letter) => letter.toUpperCase())).join(' · ');
}

function goesWith(first: string, second: string): boolean {
  const stems = (label: string): string[] => label.split(/\s+/).map((word) => word.toLowerCase().slice(0, 5));
  return first.length + second.length <= LONGEST && !stems(first).some((stem) => stems(second).includes(stem));
}
