// A small invented corpus with a known shape: three shows that each keep to a field, and one topic that joins two.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { episodeFromArtifacts } from '../../../shared/corpus/artifacts/episode.ts';
import { slugOf } from '../../../shared/corpus/ids.ts';

const SHOWS = [
  { title: 'Deep Water', host: 'Maya Brennan', topics: ['tides', 'coral reefs', 'kelp', 'plankton'] },
  { title: 'Night Sky', host: 'Tomas Okafor', topics: ['telescopes', 'comets', 'eclipses', 'nebulae'] },
  { title: 'Café Hour', host: 'Priya Raman', topics: ['espresso', 'roasting', 'grinders', 'crème'] },
];

/**
 * Episode `number` is of show `number % 3` and came out on that day of 2026. It has its show's first topic, one of the
 * others and one of its own; two grounded insights with a quote each and one that is not grounded. Episodes 0 and 1
 * also share "the moon".
 */
export function artifactsOf(number: number) {
  const show = SHOWS[number % 3]!;
  const id = `episode-${number}`;
  const title = `${show.title} ${number}`;
  const date = new Date(Date.UTC(2026, 0, number + 1)).toISOString().slice(0, 10);
  const node = (nodeId: string, type: string, properties: object) => ({ id: nodeId, type, properties });
  const episode = node(`episode:${id}`, 'Episode', { title, publish_date: date, podcast_id: `show-${number % 3}` });
  const labels = [show.topics[0]!, show.topics[1 + (Math.floor(number / 3) % 3)]!, `aside ${number}`];
  const topics = [...labels, ...(number < 2 ? ['the moon'] : [])].map((label) =>
    node(`topic:${slugOf(label)}`, 'Topic', { label }),
  );
  const host = node(`person:${slugOf(show.host)}`, 'Person', { name: show.host, role: 'host' });
  const insights = [0, 1, 2].map((index) =>
    node(`insight:${index}`, 'Insight', { text: `Point ${index} of ${title} stands.`, grounded: index < 2 }),
  );
  const quotes = [0, 1].map((index) =>
    node(`quote:${index}`, 'Quote', {
      text: `Words ${index} of ${title}.`,
      timestamp_start_ms: 65_000 * (index + 1),
      speaker_id: host.id,
    }),
  );
  const edge = (type: string, from: { id: string }, to: { id: string }) => ({ type, from: from.id, to: to.id });
  return {
    gi: {
      schema_version: '3.1',
      episode_id: id,
      nodes: [episode, topics[0]!, host, ...insights, ...quotes],
      edges: [
        ...insights.flatMap((insight) => [edge('HAS_INSIGHT', episode, insight), edge('ABOUT', insight, topics[0]!)]),
        ...quotes.map((quote, index) => edge('SUPPORTED_BY', insights[index]!, quote)),
      ],
    },
    kg: {
      schema_version: '2.0',
      episode_id: id,
      nodes: [episode, ...topics, host],
      edges: [...topics, host].map((entity) => edge('MENTIONS', entity, episode)),
    },
    metadata: {
      feed: { feed_id: `show-${number % 3}`, title: show.title, url: `https://shows.invalid/${number % 3}.xml` },
      episode: { episode_id: id, guid: id, title, published_date: date },
      content: { transcript_file_path: `transcripts/${id}.txt`, transcript_source: 'direct_download' },
    },
  };
}

export const upTo = (amount: number, first = 0) => Array.from({ length: amount - first }, (_, index) => first + index);

export const episodeOf = (number: number) => episodeFromArtifacts(artifactsOf(number));

/** Nine episodes come to this: 3 shows, 22 topics, 3 hosts, 27 insights and 18 quotes. */
export const NODES_OF_NINE = 82;

const folderOf = (root: string, number: number) => join(root, 'feeds', `show-${number % 3}`, 'metadata');

export function writeEpisodes(root: string, numbers: number[]) {
  for (const number of numbers) {
    mkdirSync(folderOf(root, number), { recursive: true });
    for (const [role, json] of Object.entries(artifactsOf(number)))
      writeFileSync(join(folderOf(root, number), `${number}.${role}.json`), JSON.stringify(json));
  }
}

export function removeEpisode(root: string, number: number) {
  for (const role of ['metadata', 'gi', 'kg']) rmSync(join(folderOf(root, number), `${number}.${role}.json`));
}
