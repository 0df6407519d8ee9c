import type { Point } from '../../../../shared/discovery/graph/records.ts';

export interface Bounds {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function boundsOf(points: Point[], margin = 0): Bounds {
  const { x, y } = points[0] ?? { x: 0, y: 0 };
  const bounds = { left: x - margin, top: y - margin, right: x + margin, bottom: y + margin };
  for (const point of points) {
    bounds.left = Math.min(bounds.left, point.x - margin);
    bounds.top = Math.min(bounds.top, point.y - margin);
    bounds.right = Math.max(bounds.right, point.x + margin);
    bounds.bottom = Math.max(bounds.bottom, point.y + margin);
  }
  return bounds;
}

export const containsPoint = (bounds: Bounds, { x, y }: Point, margin = 0): boolean =>
  x >= bounds.left - margin && x <= bounds.right + margin && y >= bounds.top - margin && y <= bounds.bottom + margin;

export const overlap = (a: Bounds, b: Bounds): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

export const covers = (outer: Bounds, inner: Bounds): boolean =>
  outer.left <= inner.left && outer.right >= inner.right && outer.top <= inner.top && outer.bottom >= inner.bottom;

export const distance = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);
