// Episodes as one graph. The overview holds shows, episodes, topics, people and organisations; an episode's insights
// and quotes are its parts, which stay folded until they are asked for.
import type { Episode, EpisodeCard } from '../../contract/episodes.ts';
import { cardOf } from '../../corpus/episode.ts';
import type { SubjectKind } from '../../corpus/ids.ts';

export interface GraphNode {
  id: string;
  kind: SubjectKind;
  label: string;
  /** Only episodes have this field. */
  episode?: Pick<
    EpisodeCard,
    'feedId' | 'publishedAt' | 'hasGi' | 'hasKg' | 'insightCount' | 'groundedCount' | 'quoteCount'
  >;
  /** Only insights have this field. */
  grounded?: boolean;
  /** Only quotes have this field. */
  startSeconds?: number | null;
}

/** Each kind of edge, with the words that read from its source to its target. */
export const EDGE_KINDS = {
  publishes: 'publishes',
  discusses: 'discusses',
  features: 'features',
  mentions: 'mentions',
  yields: 'has the insight',
  about: 'is about',
  'supported-by': 'is backed by',
  'spoken-by': 'was said by',
} as const;
export type EdgeKind = keyof typeof EDGE_KINDS;

export interface GraphEdge {
  source: string;
  target: string;
  kind: EdgeKind;
}

export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

/** Loose graph files do not say what their show is called. */
export const UNNAMED_SHOW = 'Unnamed show';

export const isPart = ({ kind }: { kind: SubjectKind }): boolean => kind === 'insight' || kind === 'quote';

/**
 * Builds the graph of some episodes, with each node and edge once. An episode's edges keep its order, best first.
 * `unfold` adds the insights and quotes of whole episodes; a card has none.
 */
export function graphOf(episodes: (Episode | EpisodeCard)[], { unfold = false } = {}): Graph {
  const nodes = new Map<string, GraphNode>();
  const edges: GraphEdge[] = [];
  for (const episode of episodes) {
    if (nodes.has(episode.id)) continue;
    const card = 'insights' in episode ? cardOf(episode) : episode;
    const { id, feedId, publishedAt, hasGi, hasKg, insightCount, groundedCount, quoteCount } = card;
    const facts = { feedId, publishedAt, hasGi, hasKg, insightCount, groundedCount, quoteCount };
    if (!nodes.has(feedId)) nodes.set(feedId, { id: feedId, kind: 'show', label: card.feedTitle });
    nodes.set(id, { id, kind: 'episode', label: card.title, episode: facts });
    edges.push({ source: feedId, target: id, kind: 'publishes' });

    const own = new Set<string>();
    const join = (edge: EdgeKind, target: string, kind: SubjectKind, label: string): void => {
      if (own.has(target)) return;
      own.add(target);
      if (!nodes.has(target)) nodes.set(target, { id: target, kind, label });
      edges.push({ source: id, target, kind: edge });
    };
    for (const topic of card.topics) join('discusses', topic.id, 'topic', topic.label);
    for (const { id: person, role, name } of card.people)
      join(role === 'mentioned' ? 'mentions' : 'features', person, 'person', name);
    for (const organisation of card.organisations) join('mentions', organisation.id, 'org', organisation.name);
    if (unfold && 'insights' in episode) addParts(episode, own, nodes, edges);
  }
  return { nodes: [...nodes.values()], edges };
}

function addParts(episode: Episode, own: Set<string>, nodes: Map<string, GraphNode>, edges: GraphEdge[]): void {
  for (const { id, text, grounded, topicIds, quotes } of episode.insights) {
    if (nodes.has(id)) continue;
    nodes.set(id, { id, kind: 'insight', label: text, grounded });
    edges.push({ source: episode.id, target: id, kind: 'yields' });
    for (const target of new Set(topicIds)) if (own.has(target)) edges.push({ source: id, target, kind: 'about' });
    for (const quote of new Map(quotes.map((each) => [each.id, each])).values()) {
      edges.push({ source: id, target: quote.id, kind: 'supported-by' });
      if (nodes.has(quote.id)) continue;
      nodes.set(quote.id, { id: quote.id, kind: 'quote', label: quote.text, startSeconds: quote.startSeconds });
      if (quote.speakerId && own.has(quote.speakerId))
        edges.push({ source: quote.id, target: quote.speakerId, kind: 'spoken-by' });
    }
  }
}
