import type { ExportDocument, ExportNode } from '../../../shared/discovery/exports/document.ts';
import { escapeMarkup, KIND_COLOURS, KIND_RADII } from '../../../shared/discovery/exports/markup.ts';
import { placeMissing } from '../../../shared/discovery/exports/position-nodes.ts';

export const PICTURE_SIZE = 2400;
const MARGIN = 160;
const FONT = 20;
const MOST_LABELS = 400;
const LABEL_LENGTH = 36;

interface Dot {
  node: ExportNode;
  x: number;
  y: number;
  radius: number;
  degree: number;
}

function dotsOf({ nodes, edges }: ExportDocument): Map<string, Dot> {
  const placed = nodes.map((node) => ({ ...node }));
  placeMissing({ nodes: placed, edges });
  const [xs = [], ys = []] = (['x', 'y'] as const).map((axis) =>
    placed.map((node) => node[axis] ?? 0).sort((a, b) => a - b),
  );
  const span = (values: number[]): number => (values.at(-1) ?? 0) - (values[0] ?? 0);
  const scale = Math.min(4, (PICTURE_SIZE - 2 * MARGIN) / Math.max(1, span(xs), span(ys)));
  const at = (value: number | undefined, values: number[]): number =>
    Math.round(10 * (PICTURE_SIZE / 2 + ((value ?? 0) - (values[0] ?? 0) - span(values) / 2) * scale)) / 10;
  const dots = new Map<string, Dot>();
  for (const node of placed) {
    const radius = Math.round(10 * KIND_RADII[node.kind] * Math.max(0.3, scale)) / 10;
    dots.set(node.id, { node, x: at(node.x, xs), y: at(node.y, ys), radius, degree: 0 });
  }
  for (const dot of edges.flatMap(({ source, target }) => [dots.get(source), dots.get(target)])) if (dot) dot.degree++;
  return dots;
}

/** Labels the best connected nodes, as many as fit without touching. */
function* labelsOf(dots: Dot[]): Generator<string> {
  const taken: { x: number; y: number; half: number }[] = [];
  for (const { node, x, y: centre, radius } of dots.toSorted((a, b) => b.degree - a.degree)) {
    const letters = Array.from(node.label);
    const text = letters.length > LABEL_LENGTH ? `${letters.slice(0, LABEL_LENGTH - 1).join('')}…` : node.label;
    // Letters from U+2E80 on are about as wide as they are tall.
    const half = (text.length * 0.3 + (text.match(/[\u2e80-\uffff]/g)?.length ?? 0) * 0.2) * FONT;
    const y = Math.round(centre + radius + FONT);
    if (taken.some((other) => Math.abs(other.y - y) < FONT * 1.3 && Math.abs(other.x - x) < other.half + half))
      continue;
    yield `<text x="${x}" y="${y}">${escapeMarkup(text)}</text>\n`;
    if (taken.push({ x, y, half }) >= MOST_LABELS) return;
  }
}

export function* toSvg(document: ExportDocument): Generator<string> {
  const dots = dotsOf(document);
  const size = PICTURE_SIZE;
  yield `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}" viewBox="0 0 ${size} ${size}">\n`;
  yield `<title>Earshot graph</title><rect width="${size}" height="${size}" fill="#fff"/>\n`;
  yield `<g stroke="#5c6775" stroke-opacity="${Math.max(0.03, Math.min(0.3, 6 / Math.sqrt(document.edges.length + 1))).toFixed(2)}">\n`;
  for (const { source, target } of document.edges) {
    const [from, to] = [dots.get(source), dots.get(target)];
    if (from && to) yield `<path d="M${from.x} ${from.y}L${to.x} ${to.y}"/>\n`;
  }
  yield '</g>\n';
  for (const { node, x, y, radius } of dots.values()) {
    yield `<circle cx="${x}" cy="${y}" r="${radius}" fill="${KIND_COLOURS[node.kind]}"><title>${escapeMarkup(node.label)}</title></circle>\n`;
  }
  yield `<g font-family="system-ui, sans-serif" font-size="${FONT}" text-anchor="middle" fill="#1c1b1f" stroke="#fff" stroke-width="5" stroke-linejoin="round" paint-order="stroke">\n`;
  yield* labelsOf([...dots.values()]);
  yield '</g>\n</svg>\n';
}
