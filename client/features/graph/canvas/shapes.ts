// Draws node shapes. Kinds differ in shape as well as in colour, and the legend's swatches match.
import type { SubjectKind } from '../../../../shared/corpus/ids.ts';
import type { Point } from '../../../../shared/discovery/graph/records.ts';

/** Below this zoom the map shows its clusters, and nodes are specks in their cluster's colour. */
export const FAR_ZOOM = 0.16;
export const DIMMED = 0.22;

/** A node's radius in pixels. Nodes grow more slowly than the map, so zooming in makes room between them. */
export const radiusAt = (size: number, k: number): number => size * Math.min(1.9, Math.max(0.36, k ** 0.58));

// prettier-ignore
const CORNERS: Partial<Record<SubjectKind, [number, number][]>> = {
  org: [[0, -1.25], [1.25, 0], [0, 1.25], [-1.25, 0]],
  person: [[0, -1.2], [1.15, 0.85], [-1.15, 0.85]],
};

export function fillShape(
  context: CanvasRenderingContext2D,
  { kind, x, y, grounded }: Point & { kind: SubjectKind; grounded?: boolean },
  radius: number,
): void {
  const corners = CORNERS[kind];
  context.beginPath();
  if (kind === 'show' || kind === 'quote')
    context.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, radius / 2.5);
  else if (corners) for (const [across, down] of corners) context.lineTo(x + across * radius, y + down * radius);
  else context.arc(x, y, radius, 0, 2 * Math.PI);
  if (kind === 'episode' || grounded === false) {
    const hole = radius * (kind === 'episode' ? 0.38 : 0.6);
    context.moveTo(x + hole, y);
    context.arc(x, y, hole, 0, 2 * Math.PI, true);
  }
  context.fill();
}
