// The one document that every format is written from. Redaction and privacy happen here, so no format can miss them.
import type { Episode, Show } from '../../contract/episodes.ts';
import type { MapPiece } from '../../contract/graph.ts';
import type { Note } from '../../contract/library.ts';
import { count } from '../../platform/text/format.ts';
import { partPositions } from '../graph/episode-rings.ts';
import { graphOf, type GraphEdge, type GraphNode } from '../graph/model.ts';
import { positionsOf, type Position } from '../graph/records.ts';
import { redactorFor } from './redact.ts';

export const SCHEMA_VERSION = 1;
export const PRIVATE_TAG_PREFIXES = ['_', 'private/'];

export type PlacedNode = GraphNode & Partial<Position>;

export interface PlacedGraph {
  nodes: PlacedNode[];
  edges: GraphEdge[];
}

export interface ExportNode extends PlacedNode {
  link?: string;
  /** An episode's summary. */
  text?: string;
  /** Set on an episode whose insights come from its show notes and not from what was said. */
  fromShowNotes?: true;
  /** Set on an episode whose transcript a machine made, and on its insights and quotes. */
  machineTranscript?: true;
  speaker?: string;
  tags?: string[];
  note?: string;
}

export interface ExportDocument {
  schema_version: typeof SCHEMA_VERSION;
  generator: 'earshot';
  exported_at: string;
  nodes: ExportNode[];
  edges: GraphEdge[];
}

/** The records that an export draws on. */
export interface Library {
  episodes: Episode[];
  shows: Show[];
  notes: Note[];
  map: MapPiece[];
}

export interface Privacy {
  redact: string[];
  /** Whether to leave out a node that has a matching address, instead of blanking the address. */
  omitRedacted: boolean;
  notes: boolean;
  privateTagPrefixes: string[];
}

export interface ExportSummary {
  nodes: number;
  edges: number;
  redactions: number;
  omitted: number;
  /** How many notes are included, or null when notes were stripped. */
  notes: number | null;
  privateTags: number;
}

export function wholeGraph({ episodes, map }: Library, unfold: boolean): PlacedGraph {
  const graph = graphOf(episodes, { unfold });
  const positions = positionsOf(map);
  const parts = partPositions(graph, (id) => positions.get(id));
  return {
    ...graph,
    nodes: graph.nodes.map((node) => ({ ...node, ...(positions.get(node.id) ?? parts.get(node.id)) })),
  };
}

function detailsOf({ episodes, shows }: Library): Map<string, Partial<ExportNode>> {
  const details = new Map<string, Partial<ExportNode>>(shows.map(({ id, url }) => [id, { link: url ?? undefined }]));
  for (const { id, link, summary, source, insights } of episodes) {
    const text = summary.text ?? summary.bullets.join('\n');
    const machineTranscript = source === 'speech-to-text' || undefined;
    details.set(id, {
      link: link ?? undefined,
      text: text || undefined,
      fromShowNotes: source === 'show-notes' || undefined,
      machineTranscript,
    });
    for (const insight of insights) details.set(insight.id, { machineTranscript });
    for (const quote of insights.flatMap(({ quotes }) => quotes))
      details.set(quote.id, { speaker: quote.speaker ?? undefined, machineTranscript });
  }
  return details;
}

const rounded = (value: number | undefined): number | undefined => value && Math.round(value * 10) / 10;

export function buildExport(
  graph: PlacedGraph,
  library: Library,
  privacy: Privacy,
): { document: ExportDocument; summary: ExportSummary } {
  const redact = redactorFor(privacy.redact);
  const details = detailsOf(library);
  const notes = new Map(library.notes.map((note) => [note.id, note]));
  const prefixes = privacy.privateTagPrefixes.flatMap((prefix) => prefix.trim().toLowerCase() || []);
  const isPublic = (tag: string): boolean =>
    !prefixes.some((prefix) =>
      tag
        .replace(/^[#\s]+/, '')
        .toLowerCase()
        .startsWith(prefix),
    );
  let [redactions, privateTags] = [0, 0];

  const nodes = graph.nodes.flatMap(
    ({ id, kind, label, episode, grounded, startSeconds, x, y, cluster }): ExportNode[] => {
      const before = redactions;
      const clean = <Text extends string | undefined>(text: Text): Text => {
        if (!text) return text;
        const result = redact(text);
        redactions += result.redactions;
        return result.text as Text;
      };
      const { link, text, speaker, fromShowNotes, machineTranscript } = details.get(id) ?? {};
      const { tags: allTags = [], text: note } = notes.get(id) ?? {};
      const tags = allTags.filter(isPublic).map(clean);
      privateTags += allTags.length - tags.length;
      // Fields are copied one by one, because a node from the screen carries the renderer's own fields too.
      const node: ExportNode = {
        id,
        kind,
        label: clean(label),
        link: clean(link),
        text: clean(text),
        speaker: clean(speaker),
        tags: tags.length > 0 ? tags : undefined,
        note: (privacy.notes && clean(note)) || undefined,
        episode,
        fromShowNotes,
        machineTranscript,
        grounded,
        startSeconds,
        x: rounded(x),
        y: rounded(y),
        cluster,
      };
      return privacy.omitRedacted && redactions > before ? [] : [node];
    },
  );

  // An id is a slug of its label, so it would spell out an address that the label no longer does.
  const labels = new Map(graph.nodes.map(({ id, label }) => [id, label]));
  const ids = new Map(
    nodes.map(({ id, kind, label }, index) => [
      id,
      label === labels.get(id) || !['topic', 'person', 'org'].includes(kind) ? id : `${kind}:redacted-${index}`,
    ]),
  );
  for (const node of nodes) node.id = ids.get(node.id) ?? node.id;
  const edges = graph.edges.flatMap((edge) => {
    const [source, target] = [ids.get(edge.source), ids.get(edge.target)];
    return source && target ? [{ source, target, kind: edge.kind }] : [];
  });
  return {
    document: {
      schema_version: SCHEMA_VERSION,
      generator: 'earshot',
      exported_at: new Date().toISOString(),
      nodes,
      edges,
    },
    summary: {
      nodes: nodes.length,
      edges: edges.length,
      redactions,
      omitted: graph.nodes.length - nodes.length,
      notes: privacy.notes ? nodes.filter(({ note }) => note).length : null,
      privateTags,
    },
  };
}

/** The lines that the user confirms before an export. */
export function describeExport({ nodes, edges, redactions, omitted, notes, privateTags }: ExportSummary): string[] {
  return [
    `${count(nodes, 'node')} and ${count(edges, 'edge')}`,
    `${count(redactions, 'redaction')}${omitted > 0 ? `, with ${count(omitted, 'node')} left out` : ''}`,
    notes === null ? 'Notes are left out' : `Notes are included (${notes})`,
    ...(privateTags > 0 ? [`${count(privateTags, 'private tag')} left out`] : []),
  ];
}
