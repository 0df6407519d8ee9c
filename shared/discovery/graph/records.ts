import type { MapPiece } from '../../contract/graph.ts';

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
  /** How many episodes the cluster had when it was named. */
  size: number;
}

/** Where the overview's nodes lie, and what its clusters are called. */
export interface Layout {
  positions: Map<string, Position>;
  clusters: Cluster[];
}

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
