import type { ExportDocument } from './document.ts';

/**
 * Gives a position to each node that has none, and returns how many that was. It also runs inside the HTML export,
 * as its own source text, so it may use nothing from outside its body.
 */
export function placeMissing({ nodes, edges }: Pick<ExportDocument, 'nodes' | 'edges'>): number {
  const loose = new Map(nodes.filter((node) => node.x === undefined).map((node) => [node.id, node]));
  const missing = loose.size;
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const goldenAngle = Math.PI * (3 - Math.sqrt(5));
  const placedAround = new Map<string, number>();
  const place = (id: string, centre: { id: string; x?: number; y?: number }, from: number, step: number): void => {
    const node = loose.get(id);
    if (!node) return;
    const turn = placedAround.get(centre.id) ?? 0;
    const radius = from + step * Math.sqrt(turn);
    node.x = (centre.x ?? 0) + radius * Math.cos(turn * goldenAngle);
    node.y = (centre.y ?? 0) + radius * Math.sin(turn * goldenAngle);
    placedAround.set(centre.id, turn + 1);
    loose.delete(id);
  };
  // Episodes go on a spiral, outside whatever has a place already, and everything else around what it hangs from.
  const outside = nodes.reduce((most, { x = 0, y = 0 }) => Math.max(most, Math.hypot(x, y)), 0);
  for (const { id, kind } of nodes) if (kind === 'episode') place(id, { id: '' }, outside + 60, 150);
  for (const { source, target } of edges) {
    const [from, to] = [byId.get(source), byId.get(target)];
    if (from && !loose.has(source))
      place(target, from, from.kind === 'episode' ? 24 : 6, from.kind === 'episode' ? 12 : 2);
    if (to && !loose.has(target)) place(source, to, 40, 12);
  }
  for (const id of loose.keys()) place(id, { id: '' }, outside + 60, 150);
  return missing;
}
