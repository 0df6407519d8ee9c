// A spatial grid that records which parts of the map are occupied, and finds free room.
import type { Point } from '../records.ts';

interface Disc extends Point {
  radius: number;
  cluster: number;
}

const CELL = 128;
/** The smallest gap between two clusters. */
const CLUSTER_GAP = 92;

const keyOf = (column: number, row: number): number => column * 65_536 + row;
const cellOf = (coordinate: number): number => Math.floor(coordinate / CELL);

export class OccupancyGrid {
  private readonly cells = new Map<number, Disc[]>();

  take({ x, y }: Point, radius: number, cluster: number): void {
    const disc = { x, y, radius, cluster };
    for (let column = cellOf(x - radius); column <= cellOf(x + radius); column++) {
      for (let row = cellOf(y - radius); row <= cellOf(y + radius); row++) {
        const key = keyOf(column, row);
        if (!this.cells.get(key)?.push(disc)) this.cells.set(key, [disc]);
      }
    }
  }

  private obstacle(x: number, y: number, radius: number, cluster: number): Disc | null {
    const reach = radius + CLUSTER_GAP;
    for (let column = cellOf(x - reach); column <= cellOf(x + reach); column++) {
      for (let row = cellOf(y - reach); row <= cellOf(y + reach); row++) {
        const disc = this.cells.get(keyOf(column, row))?.find((each) => blocks(each, x, y, radius, cluster));
        if (disc) return disc;
      }
    }
    return null;
  }

  /**
   * The point nearest to `wanted` that has `radius` of free room and a gap to other clusters. A `tallness` above 1
   * makes up and down count as nearer than sideways.
   */
  roomNear(wanted: Point, radius: number, cluster: number, tallness = 1): Point {
    let last: Disc | null = null;
    for (let distance = 0, step = 0; ; distance += step) {
      step = Math.max(4, radius / 8, distance / 24);
      const tries = Math.max(1, Math.ceil((2 * Math.PI * distance) / step));
      for (let index = 0; index < tries; index++) {
        const angle = (2 * Math.PI * index) / tries + Math.PI / 2 + 0.35;
        const x = Math.round(wanted.x + distance * Math.cos(angle));
        const y = Math.round(wanted.y + distance * Math.sin(angle) * tallness);
        // What blocked the last try usually blocks this one too.
        if (last && blocks(last, x, y, radius, cluster)) continue;
        last = this.obstacle(x, y, radius, cluster);
        if (!last) return { x, y };
      }
    }
  }
}

function blocks(disc: Disc, x: number, y: number, radius: number, cluster: number): boolean {
  const least = disc.radius + radius + (disc.cluster === cluster ? 0 : CLUSTER_GAP);
  return (disc.x - x) ** 2 + (disc.y - y) ** 2 < least ** 2;
}
