// Text as small pictures. Setting text with a halo is the slowest thing a frame could do, and copying it is quick.
import type { Size } from './camera.ts';

export interface Lettering {
  /** A line break in it is kept. */
  text: string;
  /** In pixels. */
  size: number;
  weight: number;
  colour: string;
  /** The longest line, in pixels, and how many lines there may be. */
  width: number;
  lines: number;
  /** On a plate of its own, for text that lies over many nodes. */
  backed?: boolean;
}

export interface Plate extends Size {
  lines: string[];
  lettering: Lettering;
  image: HTMLCanvasElement | null;
}

const HALO = 3;
const LEADING = 1.18;
const MOST_KEPT = 600;
const letters = new Intl.Segmenter(undefined, { granularity: 'grapheme' });

/** Breaks between words where it can, and ends in an ellipsis what does not fit. */
export function wrap(text: string, width: number, most: number, measure: (text: string) => number): string[] {
  const lines: string[] = [];
  let rest = text.slice(0, 240).replace(/\s+/g, ' ').trim();
  while (rest && lines.length < most) {
    if (measure(rest) <= width) return [...lines, rest];
    const isLast = lines.length === most - 1;
    const ends = Array.from(letters.segment(rest.slice(0, 80)), ({ index, segment }) => index + segment.length);
    let [low, high] = [0, ends.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (measure(rest.slice(0, ends[middle]) + (isLast ? '…' : '')) <= width) low = middle;
      else high = middle - 1;
    }
    const fits = ends[low] ?? 1;
    const space = rest.lastIndexOf(' ', fits);
    const end = space > (isLast ? fits * 0.7 : 0) ? space : fits;
    lines.push(isLast ? rest.slice(0, end).replace(/[\s,:;-]*$/, '…') : rest.slice(0, end));
    rest = rest.slice(end).trimStart();
  }
  return lines;
}

export class Press {
  private readonly plates = new Map<string, Plate>();
  private readonly ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;

  constructor(
    private readonly font: string,
    private readonly halo: string,
  ) {}

  private fontOf({ weight, size }: Lettering): string {
    return `${weight} ${size}px ${this.font}`;
  }

  /** With `mayMeasure` off, only text that was measured before has a plate. */
  plateOf(lettering: Lettering, mayMeasure: () => boolean): Plate | undefined {
    const key = Object.values(lettering).join('|');
    if (this.plates.has(key) || !mayMeasure()) return this.plates.get(key);
    if (this.plates.size >= MOST_KEPT) this.plates.delete(this.plates.keys().next().value ?? '');
    this.ruler.font = this.fontOf(lettering);
    const measure = (text: string): number => this.ruler.measureText(text).width;
    const paragraphs = lettering.text.split('\n', lettering.lines);
    const lines = paragraphs.flatMap((text) =>
      wrap(text, lettering.width, Math.ceil(lettering.lines / paragraphs.length), measure),
    );
    const width = Math.ceil(Math.max(0, ...lines.map(measure))) + (lettering.backed ? 4 : 2) * HALO;
    const plate = {
      lines,
      lettering,
      width,
      height: Math.ceil(lines.length * lettering.size * LEADING) + (lettering.backed ? 2 : 1) * HALO,
      image: null,
    };
    this.plates.set(key, plate);
    return plate;
  }

  print(plate: Plate): HTMLCanvasElement {
    const image = document.createElement('canvas');
    Object.assign(image, {
      width: Math.ceil(plate.width * devicePixelRatio),
      height: Math.ceil(plate.height * devicePixelRatio),
    });
    const context = image.getContext('2d') as CanvasRenderingContext2D;
    context.scale(devicePixelRatio, devicePixelRatio);
    if (plate.lettering.backed) {
      Object.assign(context, { fillStyle: this.halo, globalAlpha: 0.86 });
      context.roundRect(0, 0, plate.width, plate.height, 8);
      context.fill();
    }
    Object.assign(context, { font: this.fontOf(plate.lettering), textAlign: 'center', textBaseline: 'middle' });
    Object.assign(context, {
      lineJoin: 'round',
      lineWidth: HALO,
      strokeStyle: this.halo,
      fillStyle: plate.lettering.colour,
    });
    for (const [index, line] of plate.lines.entries()) {
      const y = plate.height / 2 + 0.5 + (index - (plate.lines.length - 1) / 2) * plate.lettering.size * LEADING;
      context.globalAlpha = 0.85;
      if (!plate.lettering.backed) context.strokeText(line, plate.width / 2, y);
      context.globalAlpha = 1;
      context.fillText(line, plate.width / 2, y);
    }
    return (plate.image = image);
  }
}
