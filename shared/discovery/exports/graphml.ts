import type { ExportDocument, ExportNode } from './document.ts';
import { escapeMarkup } from './markup.ts';

type Value = string | number | boolean | null | undefined;

const ATTRIBUTES: [name: string, type: string, valueOf: (node: ExportNode) => Value][] = [
  ['label', 'string', (node) => node.label],
  ['kind', 'string', (node) => node.kind],
  ['link', 'string', (node) => node.link],
  ['text', 'string', (node) => node.text],
  ['speaker', 'string', (node) => node.speaker],
  ['tags', 'string', (node) => node.tags?.join(', ')],
  ['note', 'string', (node) => node.note],
  ['publishedAt', 'string', (node) => node.episode?.publishedAt],
  ['fromShowNotes', 'boolean', (node) => node.fromShowNotes],
  ['machineTranscript', 'boolean', (node) => node.machineTranscript],
  ['grounded', 'boolean', (node) => node.grounded],
  ['startSeconds', 'double', (node) => node.startSeconds],
  ['x', 'double', (node) => node.x],
  ['y', 'double', (node) => node.y],
  ['cluster', 'int', (node) => node.cluster],
];

const data = (key: string, value: Value): string =>
  value === undefined || value === null ? '' : `<data key="${key}">${escapeMarkup(String(value))}</data>`;

export function* toGraphml({ nodes, edges }: ExportDocument): Generator<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  for (const [name, type] of ATTRIBUTES)
    yield `<key id="${name}" for="node" attr.name="${name}" attr.type="${type}"/>\n`;
  yield '<key id="relation" for="edge" attr.name="kind" attr.type="string"/>\n';
  yield '<graph id="earshot" edgedefault="directed">\n';
  for (const node of nodes) {
    yield `<node id="${escapeMarkup(node.id)}">${ATTRIBUTES.map(([name, , valueOf]) => data(name, valueOf(node))).join('')}</node>\n`;
  }
  for (const { source, target, kind } of edges) {
    yield `<edge source="${escapeMarkup(source)}" target="${escapeMarkup(target)}">${data('relation', kind)}</edge>\n`;
  }
  yield '</graph>\n</graphml>\n';
}
