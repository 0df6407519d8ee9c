// One run of the layout, off the relay's event loop. It gets JSON text, so that the parsing happens here too.
import { parentPort, workerData } from 'node:worker_threads';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import type { MapPiece } from '../../../shared/contract/graph.ts';
import { layOut } from '../../../shared/discovery/graph/layout/lay-out.ts';
import { graphOf } from '../../../shared/discovery/graph/model.ts';
import { layoutOf } from '../../../shared/discovery/graph/records.ts';
import { piecesOf } from './pieces.ts';

export interface LayoutOrder {
  cards: string[];
  pieces: string[];
  /** Whether to ignore the positions in `pieces`. */
  afresh: boolean;
  seed: number;
}

export interface LayoutChanges {
  changed: MapPiece[];
  gone: string[];
  nodes: number;
  clusters: number;
}

const order = workerData as LayoutOrder;
// These are not checked against their schemas, which this thread would have to load again for every new episode.
const before = order.pieces.map((piece) => JSON.parse(piece) as MapPiece);
const graph = graphOf(order.cards.map((card) => JSON.parse(card) as EpisodeCard));
const layout = layOut(graph, layoutOf(order.afresh ? [] : before), order.seed);
const pieces = piecesOf(graph, layout);
const [stored, current] = [new Set(order.pieces), new Set(pieces.map(({ id }) => id))];

parentPort?.postMessage({
  changed: pieces.filter((piece) => !stored.has(JSON.stringify(piece))),
  gone: before.map(({ id }) => id).filter((id) => !current.has(id)),
  nodes: graph.nodes.length,
  clusters: layout.clusters.length,
} satisfies LayoutChanges);
