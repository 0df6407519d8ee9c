// Names a cluster after its show when it is nearly all that show, and otherwise after its distinctive topics.
import { UNNAMED_SHOW } from '../model.ts';
import type { Cluster, Layout, Position } from '../records.ts';
import { addTo, isEpisode, ranked, type LayoutNode } from './weighted-graph.ts';

/** A name is kept until its cluster has grown by this much, or has lost an episode. */
const GROWTH = 1.25;
const LONGEST = 34;

export function nameClusters(layoutNodes: LayoutNode[], positions: Map<string, Position>, before: Layout): Cluster[] {
  const members = new Map<number, LayoutNode[]>();
  for (const episode of layoutNodes.filter(isEpisode)) {
    const cluster = positions.get(episode.id)?.cluster ?? 0;
    if (!members.get(cluster)?.push(episode)) members.set(cluster, [episode]);
  }
  const unchanged = before.clusters.filter(({ cluster, size }) => {
    const now = members.get(cluster) ?? [];
    // Only episodes that were already placed count, since a new cluster may reuse the number of one that is gone.
    return now.filter(({ id }) => before.positions.has(id)).length >= size && now.length <= size * GROWTH;
  });
  const used = new Set(
    [UNNAMED_SHOW, ...unchanged.map(({ name }) => name)].flatMap((name) => name.toLowerCase().split(' · ')),
  );
  const named = [...members]
    .filter(([cluster]) => !unchanged.some((each) => each.cluster === cluster))
    .sort((a, b) => b[1].length - a[1].length)
    .map(([cluster, episodes]) => ({ cluster, name: nameOf(episodes, used, members.size), size: episodes.length }));
  return [...unchanged, ...named].sort((a, b) => a.cluster - b.cluster);
}

function nameOf(episodes: LayoutNode[], used: Set<string>, clusterCount: number): string {
  const [counts, scores] = [new Map<LayoutNode, number>(), new Map<LayoutNode, number>()];
  for (const { to, strength } of episodes.flatMap(({ neighbours }) => neighbours)) {
    addTo(counts, to, 1);
    addTo(scores, to, strength);
  }
  const shareIn = (node: LayoutNode): number => (counts.get(node) ?? 0) / node.neighbours.length;
  for (const [node, score] of scores) scores.set(node, score * Math.sqrt(shareIn(node)));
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
