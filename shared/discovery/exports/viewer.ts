// The viewer inside an HTML export. Each function goes into the file as its own source text, so it may use nothing
// from outside its body, and it puts text on the page only as text nodes.
import type { ExportDocument, ExportNode } from './document.ts';

export interface ViewerSettings {
  colours: Record<string, string>;
  radii: Record<string, number>;
  /** Cover images as data URLs, by show id. */
  covers: Record<string, string>;
}

/** Draws the map, and handles panning, zooming and taps. Returns a function that marks a node and shows it. */
export function runMap(
  { nodes, edges }: ExportDocument,
  { colours, radii }: ViewerSettings,
  onTap: (node?: ExportNode) => void,
): (node?: ExportNode) => void {
  const canvas = document.querySelector('canvas') as HTMLCanvasElement;
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const dots = new Map(
    nodes.map((node) => [
      node.id,
      { node, x: node.x ?? 0, y: node.y ?? 0, radius: radii[node.kind] ?? 4, near: [] as string[] },
    ]),
  );
  for (const { source, target } of edges) {
    dots.get(source)?.near.push(target);
    dots.get(target)?.near.push(source);
  }
  const ranked = [...dots.values()].sort((a, b) => b.near.length - a.near.length);
  const reach = (axis: 'x' | 'y', pick: typeof Math.min): number =>
    ranked.reduce((most, dot) => pick(most, dot[axis]), ranked[0]?.[axis] ?? 0);
  const [left, right, top, bottom] = [
    reach('x', Math.min),
    reach('x', Math.max),
    reach('y', Math.min),
    reach('y', Math.max),
  ];
  const view = {
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    zoom: Math.min(innerWidth / (right - left + 160), innerHeight / (bottom - top + 160)),
  };
  let marked: string | undefined;
  let shown: typeof ranked = [];
  let frame = 0;
  const screenOf = ({ x, y }: { x: number; y: number }): [number, number] => [
    (x - view.x) * view.zoom + innerWidth / 2,
    (y - view.y) * view.zoom + innerHeight / 2,
  ];

  const draw = (): void => {
    [canvas.width, canvas.height] = [innerWidth * devicePixelRatio, innerHeight * devicePixelRatio];
    context.scale(devicePixelRatio, devicePixelRatio);
    const { color, backgroundColor } = getComputedStyle(document.body);
    shown = ranked.filter((dot) => {
      const [x, y] = screenOf(dot);
      return (
        x > -20 &&
        y > -20 &&
        x < innerWidth + 20 &&
        y < innerHeight + 20 &&
        (dot.radius > 3 || view.zoom > 0.7 || nodes.length < 500)
      );
    });
    const chosen = dots.get(marked ?? '');
    const joined = new Set(chosen ? [chosen] : shown.length < 1500 ? shown : []);
    context.strokeStyle = chosen ? '#8491a1' : '#8491a13a';
    for (const dot of joined) {
      for (const other of dot.near.flatMap((id) => dots.get(id) ?? [])) {
        if (!chosen && (!joined.has(other) || other.node.id < dot.node.id)) continue;
        context.moveTo(...screenOf(dot));
        context.lineTo(...screenOf(other));
      }
    }
    context.stroke();
    for (const dot of shown.toReversed()) {
      const radius =
        Math.max(0.8, dot.radius * Math.min(2, Math.max(view.zoom, Math.sqrt(view.zoom) / 2))) +
        (dot === chosen ? 4 : 0);
      context.fillStyle = colours[dot.node.kind] ?? color;
      context.beginPath();
      context.arc(...screenOf(dot), radius, 0, 7);
      context.fill();
    }
    Object.assign(context, {
      font: '12px system-ui, sans-serif',
      textAlign: 'center',
      fillStyle: color,
      strokeStyle: backgroundColor,
      lineWidth: 3,
      lineJoin: 'round',
    });
    const taken: [number, number, number][] = [];
    for (const dot of [...(chosen ? [chosen] : []), ...shown.slice(0, 200)]) {
      const text = dot.node.label.length > 32 ? `${dot.node.label.slice(0, 31)}…` : dot.node.label;
      const [[x, y], half] = [screenOf(dot), context.measureText(text).width / 2 + 6];
      if (
        taken.some(
          ([otherX, otherY, otherHalf]) => Math.abs(otherY - y) < 22 && Math.abs(otherX - x) < half + otherHalf,
        )
      )
        continue;
      taken.push([x, y, half]);
      context.strokeText(text, x, y + 20);
      context.fillText(text, x, y + 20);
    }
  };
  const redraw = (): void => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(draw);
  };
  const zoomAt = (x: number, y: number, factor: number): void => {
    const zoom = Math.min(20, Math.max(0.005, view.zoom * factor));
    view.x += (x - innerWidth / 2) * (1 / view.zoom - 1 / zoom);
    view.y += (y - innerHeight / 2) * (1 / view.zoom - 1 / zoom);
    view.zoom = zoom;
    redraw();
  };

  const fingers = new Map<number, PointerEvent>();
  let travelled = 0;
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    travelled = fingers.set(event.pointerId, event).size > 1 ? Infinity : 0;
  };
  canvas.onpointermove = (event) => {
    const last = fingers.get(event.pointerId);
    if (!last) return;
    const other = [...fingers.values()].find((finger) => finger !== last);
    const apart = (a: PointerEvent, b: PointerEvent): number => Math.hypot(a.x - b.x, a.y - b.y);
    fingers.set(event.pointerId, event);
    travelled += apart(event, last);
    if (other) return zoomAt(other.x, other.y, apart(event, other) / (apart(last, other) || 1));
    view.x -= (event.x - last.x) / view.zoom;
    view.y -= (event.y - last.y) / view.zoom;
    redraw();
  };
  canvas.onpointercancel = (event) => fingers.delete(event.pointerId);
  canvas.onpointerup = (event) => {
    if (!fingers.delete(event.pointerId) || travelled > 8) return;
    const distance = (dot: (typeof ranked)[number]): number =>
      Math.hypot(screenOf(dot)[0] - event.x, screenOf(dot)[1] - event.y);
    onTap(shown.filter((dot) => distance(dot) < 28).sort((a, b) => distance(a) - distance(b))[0]?.node);
  };
  canvas.onwheel = (event) => (event.preventDefault(), zoomAt(event.x, event.y, Math.exp(-event.deltaY / 400)));
  for (const button of document.querySelectorAll<HTMLElement>('[data-zoom]')) {
    button.onclick = () => zoomAt(innerWidth / 2, innerHeight / 2, Number(button.dataset.zoom));
  }
  addEventListener('resize', redraw);
  redraw();
  return (node) => {
    marked = node?.id;
    const dot = dots.get(marked ?? '');
    if (dot && (!shown.includes(dot) || screenOf(dot)[1] > innerHeight / 2))
      Object.assign(view, { x: dot.x, y: dot.y + innerHeight / 5 / view.zoom });
    redraw();
  };
}

/** The page around the map: a node's details, the notices, and the table. */
export function runViewer(graph: ExportDocument, settings: ViewerSettings, map: typeof runMap, laidOut: number): void {
  const part = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
  const make = (tag: string, properties: object, ...children: (Node | string | false | undefined)[]): HTMLElement => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children.filter((child): child is Node | string => Boolean(child)));
    return element;
  };
  const byId = new Map(graph.nodes.map((node) => [node.id, node]));
  const linkTo = (id: string): HTMLElement =>
    make('button', { className: 'link', onclick: () => show(byId.get(id)) }, byId.get(id)?.label);

  const show = (node?: ExportNode): void => {
    mark(node);
    part('details').hidden = !node;
    if (!node) return;
    const { id, kind, label, link, text, speaker, tags, note, startSeconds } = node;
    const cover = settings.covers[node.episode?.feedId ?? id];
    const time = typeof startSeconds === 'number' && new Date(startSeconds * 1000).toISOString().slice(11, 19);
    const facts = [
      kind,
      speaker,
      time,
      node.episode?.publishedAt?.slice(0, 10),
      node.fromShowNotes && 'from show notes',
      node.machineTranscript && 'machine transcript',
    ];
    const joins = graph.edges.filter(({ source, target }) => source === id || target === id);
    part('details').replaceChildren(
      make(
        'div',
        {},
        make('button', { className: 'close', onclick: () => show() }, 'Close'),
        cover && make('img', { src: cover, alt: '', width: 48 }),
        make('small', {}, facts.filter(Boolean).join(' · ')),
        make('h2', { dir: 'auto' }, label),
        link && make('p', {}, /^https?:\/\//i.test(link) ? make('a', { href: link, rel: 'noreferrer' }, link) : link),
        text && make('p', {}, text),
        tags && make('p', {}, `Tags: ${tags.join(', ')}`),
        note && make('p', {}, `Note: ${note}`),
        ...joins
          .slice(0, 300)
          .map(({ source, target, kind }) =>
            make(
              'div',
              {},
              make('small', {}, source === id ? `${kind} → ` : `← ${kind} `),
              linkTo(source === id ? target : source),
            ),
          ),
        joins.length > 300 && `…and ${joins.length - 300} more edges, which the table lists.`,
      ),
    );
    part('details').scrollTop = 0;
  };
  const mark = map(graph, settings, show);

  const fill = <Item>(
    id: string,
    items: Item[],
    cellsOf: (item: Item) => (Node | string | undefined)[],
    from = 0,
  ): void => {
    const body = part(id);
    body.append(
      ...items
        .slice(from, from + 500)
        .map((item) => make('tr', {}, ...cellsOf(item).map((cell) => make('td', {}, cell)))),
    );
    if (from + 500 >= items.length) return;
    const more = make(
      'tr',
      {},
      make('td', {}, make('button', { onclick: () => (more.remove(), fill(id, items, cellsOf, from + 500)) }, 'More')),
    );
    body.append(more);
  };
  for (const button of document.querySelectorAll<HTMLElement>('[data-table]')) {
    button.onclick = () => {
      part('table').hidden = !part('table').hidden;
      if (part('node-rows').hasChildNodes()) return;
      fill('node-rows', graph.nodes, (node) => [
        node.machineTranscript ? `${node.kind} (machine transcript)` : node.kind,
        linkTo(node.id),
        node.link,
        node.tags?.join(', '),
        node.note,
      ]);
      fill('edge-rows', graph.edges, ({ source, kind, target }) => [linkTo(source), kind, linkTo(target)]);
    };
  }
  part('unplaced').hidden = laidOut === 0;
  part('app').hidden = false;
}
