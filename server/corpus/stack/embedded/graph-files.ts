// An episode's findings as podcast_scraper 2.7's insight (GI) and knowledge graph (KG) files. Nodes are best first.
import { createHash } from 'node:crypto';
import { slugOf } from '../../../../shared/corpus/ids.ts';
import type { FoundQuote } from '../../../understanding/analysis/understanding.ts';
import type { ProcessedEpisode } from './episode-files.ts';
import type { StoredTranscript } from './transcript-files.ts';

/** The schemas demand a date. The metadata file, which is what readers go by, says null. */
const NO_DATE = '1970-01-01T00:00:00Z';

interface GraphNode {
  id: string;
  type: string;
  properties: object;
  confidence?: number;
}

class Graph {
  private readonly nodes = new Map<string, GraphNode>();
  private readonly edges = new Map<string, object>();

  node(id: string, type: string, properties: object, confidence?: number): string {
    if (!this.nodes.has(id)) this.nodes.set(id, { id, type, properties, confidence });
    return id;
  }

  edge(type: string, from: string, to: string): void {
    this.edges.set(JSON.stringify([type, from, to]), { type, from, to });
  }

  parts(): { nodes: GraphNode[]; edges: object[] } {
    return { nodes: [...this.nodes.values()], edges: [...this.edges.values()] };
  }
}

const hashOf = (...parts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
const milliseconds = (seconds: number | null): number => Math.max(0, Math.round((seconds ?? 0) * 1000));
const share = (value: number): number => Math.min(1, Math.max(0, Number(value.toFixed(3))));

function addEpisode(graph: Graph, { show, episode }: ProcessedEpisode): string {
  return graph.node(`episode:${episode.key}`, 'Episode', {
    podcast_id: show.stackFeedId,
    feed_id: show.stackFeedId,
    title: episode.title || 'Untitled',
    publish_date: episode.publishedAt ?? NO_DATE,
    duration_ms: episode.durationSeconds === null ? undefined : milliseconds(episode.durationSeconds),
  });
}

export function giOf(processed: ProcessedEpisode, transcript: StoredTranscript, transcriptRef: string): object {
  const { topics, people, insights, model } = processed.understanding;
  const graph = new Graph();
  const episodeId = processed.episode.key;
  const episode = addEpisode(graph, processed);
  for (const { id, label } of topics) graph.node(id, 'Topic', { label });

  const addQuote = ({ text, from, to, startSeconds, endSeconds, speaker }: FoundQuote): string => {
    const person = people.find(({ name }) => name === speaker);
    const quote = graph.node(`quote:${hashOf(episodeId, from, text)}`, 'Quote', {
      text,
      episode_id: episodeId,
      speaker_id: person?.id ?? null,
      speaker_name: speaker ?? undefined,
      char_start: transcript.offsetOf(from),
      char_end: transcript.offsetOf(to),
      // The schema has no way to say that a time is unknown but this: both are 0.
      timestamp_start_ms: milliseconds(startSeconds),
      timestamp_end_ms: startSeconds === null ? 0 : Math.max(1, milliseconds(endSeconds ?? startSeconds)),
      transcript_ref: transcriptRef,
    });
    if (person) graph.edge('SPOKEN_BY', quote, graph.node(person.id, 'Person', { name: person.name }));
    return quote;
  };

  for (const { text, grounded, confidence, topicIds, quotes } of insights) {
    const position = quotes[0] ? transcript.offsetOf(quotes[0].from) / transcript.length : 0;
    const insight = graph.node(
      `insight:${hashOf(episodeId, text)}`,
      'Insight',
      { text, episode_id: episodeId, grounded, insight_type: 'unknown', position_hint: share(position) },
      confidence === null ? undefined : share(confidence),
    );
    graph.edge('HAS_INSIGHT', episode, insight);
    for (const quote of quotes) graph.edge('SUPPORTED_BY', insight, addQuote(quote));
    for (const { id } of topics) if (topicIds.includes(id)) graph.edge('ABOUT', insight, id);
  }
  const versions = { schema_version: '3.1', model_version: model ?? 'earshot', prompt_version: 'v1' };
  return { ...versions, episode_id: episodeId, ...graph.parts() };
}

export function kgOf(processed: ProcessedEpisode, transcriptRef: string): object {
  const { topics, people, organisations, model } = processed.understanding;
  const { details, stackFeedId } = processed.show;
  const graph = new Graph();
  const episode = addEpisode(graph, processed);
  const podcastId = `podcast:${slugOf(details.title) || hashOf(stackFeedId)}`;
  const podcast = graph.node(podcastId, 'Podcast', { title: details.title || 'Untitled' });
  graph.edge('HAS_EPISODE', podcast, episode);
  const mentioned = [
    ...topics.map(({ id, label }) => graph.node(id, 'Topic', { label, slug: id.slice('topic:'.length) })),
    ...people.map(({ id, name, role }) => graph.node(id, 'Person', { name, role })),
    ...organisations.map(({ id, name }) => graph.node(id, 'Organization', { name, role: 'mentioned' })),
  ];
  for (const id of mentioned) graph.edge('MENTIONS', id, episode);
  for (const { id, role } of people) {
    if (role !== 'mentioned') graph.edge(role === 'host' ? 'HOSTS' : 'GUESTS_ON', id, podcast);
  }
  return {
    schema_version: '2.0',
    episode_id: processed.episode.key,
    extraction: {
      model_version: `provider:${model ?? 'earshot'}`,
      extracted_at: processed.at,
      transcript_ref: transcriptRef,
    },
    ...graph.parts(),
  };
}

/** Which of the episode's topics, people and organisations are in which of the two files. */
export function bridgeOf({ understanding, episode, at }: ProcessedEpisode): object {
  const { topics, people, organisations, insights } = understanding;
  const speakers = new Set(insights.flatMap(({ quotes }) => quotes.map(({ speaker }) => speaker)));
  const identity = (id: string, type: string, name: string, gi: boolean): object => ({
    id,
    type,
    display_name: name,
    aliases: [],
    sources: { gi, kg: true },
  });
  const identities = [
    ...topics.map(({ id, label }) => identity(id, 'topic', label, true)),
    ...people.map(({ id, name }) => identity(id, 'person', name, speakers.has(name))),
    ...organisations.map(({ id, name }) => identity(id, 'org', name, false)),
  ];
  return { schema_version: '1.0', episode_id: episode.key, emitted_at: at, identities };
}
