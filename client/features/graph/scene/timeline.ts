// The timeline has a band for each period, newest on top. A shared node lies in the band of its earliest episode.
import { leafRing } from '../../../../shared/discovery/graph/episode-rings.ts';
import type { Graph, GraphNode } from '../../../../shared/discovery/graph/model.ts';
import { neighboursOf } from './queries.ts';
import type { Arranged } from './scene.ts';

const inUtc = (iso: string, options: Intl.DateTimeFormatOptions): string =>
  new Date(iso).toLocaleDateString(undefined, { ...options, timeZone: 'UTC' });

/** The periods that a band can cover, shortest first. `key` takes an ISO date. */
const PERIODS: { key: (iso: string) => string; name: (iso: string) => string }[] = [
  { key: (iso) => iso.slice(0, 10), name: (iso) => inUtc(iso, { dateStyle: 'medium' }) },
  { key: (iso) => iso.slice(0, 7), name: (iso) => inUtc(iso, { month: 'short', year: 'numeric' }) },
  { key: quarterOf, name: quarterOf },
];
const YEARS = { key: (iso: string): string => iso.slice(0, 4), name: (iso: string): string => iso.slice(0, 4) };

function quarterOf(iso: string): string {
  return `Q${Math.ceil(Number(iso.slice(5, 7)) / 3)} ${iso.slice(0, 4)}`;
}

const dateOf = ({ episode }: GraphNode): string => episode?.publishedAt ?? '';

export function timeline(graph: Graph): Arranged {
  const neighbours = neighboursOf(graph);
  const episodes = graph.nodes.filter(({ kind }) => kind === 'episode');
  episodes.sort((a, b) => dateOf(b).localeCompare(dateOf(a)));
  const dates = episodes.map(dateOf).filter(Boolean);
  const mostBands = Math.min(16, 3 + 1.4 * Math.sqrt(episodes.length));
  const period = PERIODS.find(({ key }) => new Set(dates.map(key)).size <= mostBands) ?? YEARS;
  const keyOf = (node: GraphNode): string => dateOf(node) && period.key(dateOf(node));

  const isLeaf = (id: string): boolean => neighbours.get(id)?.length === 1;
  const firstSeen = new Map<string, string>();
  for (const episode of episodes) {
    for (const id of neighbours.get(episode.id) ?? [])
      if (!isLeaf(id) && (keyOf(episode) || !firstSeen.has(id))) firstSeen.set(id, keyOf(episode));
  }
  for (const { id, kind } of graph.nodes) if (kind !== 'episode' && !neighbours.has(id)) firstSeen.set(id, '');

  const width = Math.max(440, 250 + 95 * Math.sqrt(episodes.length));
  const arranged: Arranged = { positions: new Map(), guides: [] };
  let top = 0;
  const fillRows = (items: { id: string; radius: number; leaves: string[] }[]): void => {
    let [left, height] = [0, 0];
    for (const { id, radius, leaves } of items) {
      const size = 2 * radius + 10;
      if (left > 0 && left + size > width) [top, left, height] = [top + height, 0, 0];
      const at = { x: left + size / 2, y: top + size / 2 };
      [left, height] = [left + size, Math.max(height, size)];
      arranged.positions.set(id, at);
      for (const [index, { x, y }] of leafRing(leaves.length).offsets.entries())
        arranged.positions.set(leaves[index] as string, { x: at.x + x, y: at.y + y });
    }
    top += height;
  };
  for (const key of new Set([...episodes.map(keyOf), ...firstSeen.values()])) {
    const own = episodes.filter((node) => keyOf(node) === key);
    const label = key && own[0] ? period.name(dateOf(own[0])) : 'No date';
    arranged.guides.push({ label, y: top, left: -0.3 * width, right: width });
    top += 14;
    fillRows(
      own.map(({ id }) => {
        const leaves = (neighbours.get(id) ?? []).filter(isLeaf);
        return { id, leaves, radius: leafRing(leaves.length).radius };
      }),
    );
    fillRows([...firstSeen].flatMap(([id, seen]) => (seen === key ? [{ id, radius: 12, leaves: [] }] : [])));
    top += 14;
  }
  return arranged;
}
