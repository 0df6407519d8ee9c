import type { ViewState } from '../../contract/graph.ts';

export interface Point {
  x: number;
  y: number;
}

export interface Position extends Point {
  cluster: number;
}

export interface Cluster {
  cluster: number;
  name: string;
  /** How many episodes it had when it was named. */
  size: number;
}

/** Where the overview's nodes lie, and what its clusters are called. */
export interface Layout {
  positions: Map<string, Position>;
  clusters: Cluster[];
}

/**
 * A part of the layout: one cluster's name, or the positions of one episode and of the nodes that it was the first to
 * bring. So a new episode is one small record.
 */
export type MapPiece =
  ({ id: string } & Cluster) | { id: string; positions: [id: string, x: number, y: number, cluster: number][] };

export function positionsOf(pieces: MapPiece[]): Map<string, Position> {
  const positions = new Map<string, Position>();
  for (const piece of pieces)
    if ('positions' in piece) for (const [id, x, y, cluster] of piece.positions) positions.set(id, { x, y, cluster });
  return positions;
}

export function layoutOf(pieces: MapPiece[]): Layout {
  const clusters = pieces.flatMap((piece) =>
    'name' in piece ? [{ cluster: piece.cluster, name: piece.name, size: piece.size }] : [],
  );
  return { positions: positionsOf(pieces), clusters };
}

/** A saved state of the graph screen. */
export interface SavedView {
  id: string;
  name: string;
  /** A group is the views that name it, and lasts as long as one does. */
  group: { id: string; name: string } | null;
  state: ViewState;
}
