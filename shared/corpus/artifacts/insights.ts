// The insights of a GI layer, each with its quotes.
import type { Insight, Quote, Topic } from '../../contract/episodes.ts';
import { partId } from '../ids.ts';
import { nodesOfType, type Layer, type LayerNode } from './layer.ts';
import { amountOf, shortHash, textOf } from './loose.ts';
import { personOf, topicOf, type Scope } from './subjects.ts';

const MAX_INSIGHTS = 200;
const MAX_QUOTES = 20;
const MAX_TEXT = 4000;

const compare = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

function speakerOf(gi: Layer, quote: LayerNode, scope: Scope): Pick<Quote, 'speaker' | 'speakerId'> {
  const { speaker_id, speaker_name } = quote.properties;
  const given = textOf(speaker_id, 200);
  const node = gi.nodes.get(given ?? '') ?? gi.joined(quote.id, 'SPOKEN_BY').sort((a, b) => compare(a.id, b.id))[0];
  const person = node?.type === 'Person' ? personOf(node, scope) : null;
  // Early GI files put the speaker's label itself in `speaker_id`.
  const label = given && !/^\w+:/.test(given) ? given : null;
  return { speaker: person?.name ?? textOf(speaker_name, 200) ?? label, speakerId: person?.id ?? null };
}

function quoteOf(gi: Layer, node: LayerNode, scope: Scope): Quote | [] {
  const text = node.type === 'Quote' ? textOf(node.properties.text, MAX_TEXT) : null;
  if (!text) return [];
  const [start, end] = [amountOf(node.properties.timestamp_start_ms), amountOf(node.properties.timestamp_end_ms)];
  // The schema has no way to say "no time", so a transcript without times gives zero for both.
  const isTimed = start !== null && Boolean(start || end);
  return {
    id: partId('quote', scope.id, shortHash(node.id)),
    text,
    startSeconds: isTimed ? Math.round(start) / 1000 : null,
    endSeconds: isTimed && end !== null && end >= start ? Math.round(end) / 1000 : null,
    ...speakerOf(gi, node, scope),
  };
}

export function insightsOf(gi: Layer, topics: Topic[], scope: Scope, canBeGrounded: boolean): Insight[] {
  const known = new Set(topics.map(({ id }) => id));
  const topicIds = new Map(nodesOfType(gi, 'Topic').map((node) => [node, topicOf(node)?.id ?? '']));
  return nodesOfType(gi, 'Insight')
    .slice(0, MAX_INSIGHTS)
    .flatMap((node) => {
      const text = textOf(node.properties.text, MAX_TEXT);
      if (!text) return [];
      const quotes = gi
        .joined(node.id, 'SUPPORTED_BY')
        .flatMap((quote) => quoteOf(gi, quote, scope))
        .sort((a, b) => (a.startSeconds ?? 0) - (b.startSeconds ?? 0) || compare(a.id, b.id))
        .slice(0, MAX_QUOTES);
      const about = gi.joined(node.id, 'ABOUT', 'MENTIONS').map((topic) => topicIds.get(topic) ?? '');
      return {
        id: partId('insight', scope.id, shortHash(node.id)),
        text,
        grounded: canBeGrounded && quotes.length > 0 && node.properties.grounded !== false,
        confidence: node.confidence === null ? null : Math.round(Math.min(1, node.confidence) * 100) / 100,
        topicIds: [...new Set(about)].filter((id) => known.has(id)).sort(),
        quotes,
      };
    });
}
