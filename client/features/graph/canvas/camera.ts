// The camera says which part of the map is in view. `x` and `y` are its centre in map units, and `k` is the zoom, in
// pixels per unit.
import type { Point } from '../../../../shared/discovery/graph/records.ts';
import type { Bounds } from '../scene/bounds.ts';

export interface Size {
  width: number;
  height: number;
}

export interface Camera extends Point, Size {
  k: number;
}

export const MAX_ZOOM = 12;

export function visibleBounds({ x, y, k, width, height }: Camera, share = 1): Bounds {
  const [across, down] = [(width * share) / k / 2, (height * share) / k / 2];
  return { left: x - across, right: x + across, top: y - down, bottom: y + down };
}

export function cameraFitting({ left, top, right, bottom }: Bounds, { width, height }: Size, padding = 0): Camera {
  const room = (length: number): number => Math.max(length / 2, length - 2 * padding);
  const k = Math.min(MAX_ZOOM, room(width) / (right - left || 1), room(height) / (bottom - top || 1));
  return { x: (left + right) / 2, y: (top + bottom) / 2, k: Math.max(k, 1e-4), width, height };
}

export const toScreen = (camera: Camera, { x, y }: Point): Point => ({
  x: (x - camera.x) * camera.k + camera.width / 2,
  y: (y - camera.y) * camera.k + camera.height / 2,
});

export const toMap = (camera: Camera, { x, y }: Point): Point => ({
  x: (x - camera.width / 2) / camera.k + camera.x,
  y: (y - camera.height / 2) / camera.k + camera.y,
});

/** Interpolates between two cameras so that everything on screen moves in a straight line. */
export function interpolateCamera(from: Camera, to: Camera, share: number): Camera {
  const k = from.k * (to.k / from.k) ** share;
  const moved = Math.abs(to.k / from.k - 1) < 0.01 ? share : (1 / k - 1 / from.k) / (1 / to.k - 1 / from.k);
  return { ...to, k, x: from.x + (to.x - from.x) * moved, y: from.y + (to.y - from.y) * moved };
}
