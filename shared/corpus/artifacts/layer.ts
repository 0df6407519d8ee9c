// One graph file, `gi.json` or `kg.json`, of any schema generation.
import { amountOf, fieldsOf, isFields, listOf, textOf, type Fields } from './loose.ts';

export interface LayerNode {
  id: string;
  /** Any type is accepted, and unknown types are ignored. */
  type: string;
  properties: Fields;
  confidence: number | null;
}

export interface Layer {
  /** The nodes by id, in the file's order. */
  nodes: Map<string, LayerNode>;
  /** The nodes that edges of these types join to a node. Writers disagree on directions, so both count. */
  joined(id: string, ...edgeTypes: string[]): LayerNode[];
}

export function isLayer(file: unknown): boolean {
  return isFields(file) && Array.isArray(file.nodes);
}

/** Bridge: KG 1.x has `Entity` nodes with a `kind` (before that, `entity_kind`), and GI 1.0 has `Speaker` nodes. */
function typeOf(type: string, id: string, properties: Fields): string {
  const named = type.charAt(0).toUpperCase() + type.slice(1).toLowerCase();
  if (named === 'Speaker') return 'Person';
  if (named !== 'Entity') return named;
  const kind = textOf(properties.kind) ?? textOf(properties.entity_kind) ?? id;
  return /^(?:entity:)?person/i.test(kind) ? 'Person' : 'Organization';
}

export function layerOf(file: unknown): Layer {
  const nodes = new Map<string, LayerNode>();
  for (const item of listOf(fieldsOf(file).nodes)) {
    const node = fieldsOf(item);
    const [id, type, properties] = [textOf(node.id), textOf(node.type), fieldsOf(node.properties)];
    if (!id || !type || nodes.has(id)) continue;
    const confidence = amountOf(node.confidence ?? properties.confidence);
    nodes.set(id, { id, type: typeOf(type, id, properties), properties, confidence });
  }

  const ends = new Map<string, { type: unknown; other: LayerNode }[]>();
  const join = (node: LayerNode, type: unknown, other: LayerNode): void => {
    const known = ends.get(node.id);
    if (known) known.push({ type, other });
    else ends.set(node.id, [{ type, other }]);
  };
  for (const item of listOf(fieldsOf(file).edges)) {
    const edge = fieldsOf(item);
    const [from, to] = [nodes.get(textOf(edge.from) ?? ''), nodes.get(textOf(edge.to) ?? '')];
    if (!from || !to) continue;
    join(from, edge.type, to);
    join(to, edge.type, from);
  }

  return {
    nodes,
    joined: (id, ...edgeTypes) => {
      const others = new Set<LayerNode>();
      for (const { type, other } of ends.get(id) ?? []) if (edgeTypes.includes(type as string)) others.add(other);
      return [...others];
    },
  };
}

export function nodesOfType({ nodes }: Layer, type: string): LayerNode[] {
  return [...nodes.values()].filter((node) => node.type === type);
}
