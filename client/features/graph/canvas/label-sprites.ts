// Caches labels as small images. Drawing text with a halo is the slowest part of a frame, and copying an image is
// quick.
import type { Size } from './camera.ts';

export interface LabelText {
  /** Line breaks in the text are preserved. */
  text: string;
  /** The font size, in pixels. */
  size: number;
  weight: number;
  colour: string;
  /** The longest line, in pixels, and how many lines there may be. */
  width: number;
  lines: number;
  /** Whether the text gets a background, as it does where it lies over many nodes. */
  hasBackground?: boolean;
}

export interface Sprite extends Size {
  lines: string[];
  labelText: LabelText;
  image: HTMLCanvasElement | null;
}

const HALO = 3;
const LEADING = 1.18;
const MAX_CACHED = 600;
const letters = new Intl.Segmenter(undefined, { granularity: 'grapheme' });

/** Wraps text between words where possible, and ends it with an ellipsis if it does not fit. */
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

export class SpriteCache {
  private readonly sprites = new Map<string, Sprite>();
  private readonly measuringContext = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;

  constructor(
    private readonly font: string,
    private readonly halo: string,
  ) {}

  private fontOf({ weight, size }: LabelText): string {
    return `${weight} ${size}px ${this.font}`;
  }

  /** The sprite for a label. While `mayMeasure` returns false, only cached sprites are returned. */
  spriteOf(labelText: LabelText, mayMeasure: () => boolean): Sprite | undefined {
    const key = Object.values(labelText).join('|');
    if (this.sprites.has(key) || !mayMeasure()) return this.sprites.get(key);
    if (this.sprites.size >= MAX_CACHED) this.sprites.delete(this.sprites.keys().next().value ?? '');
    this.measuringContext.font = this.fontOf(labelText);
    const measure = (text: string): number => this.measuringContext.measureText(text).width;
    const paragraphs = labelText.text.split('\n', labelText.lines);
    const lines = paragraphs.flatMap((text) =>
      wrap(text, labelText.width, Math.ceil(labelText.lines / paragraphs.length), measure),
    );
    const width = Math.ceil(Math.max(0, ...lines.map(measure))) + (labelText.hasBackground ? 4 : 2) * HALO;
    const sprite = {
      lines,
      labelText,
      width,
      height: Math.ceil(lines.length * labelText.size * LEADING) + (labelText.hasBackground ? 2 : 1) * HALO,
      image: null,
    };
    this.sprites.set(key, sprite);
    return sprite;
  }

  render(sprite: Sprite): HTMLCanvasElement {
    const image = document.createElement('canvas');
    Object.assign(image, {
      width: Math.ceil(sprite.width * devicePixelRatio),
      height: Math.ceil(sprite.height * devicePixelRatio),
    });
    const context = image.getContext('2d') as CanvasRenderingContext2D;
    context.scale(devicePixelRatio, devicePixelRatio);
    if (sprite.labelText.hasBackground) {
      Object.assign(context, { fillStyle: this.halo, globalAlpha: 0.86 });
      context.roundRect(0, 0, sprite.width, sprite.height, 8);
      context.fill();
    }
    Object.assign(context, { font: this.fontOf(sprite.labelText), textAlign: 'center', textBaseline: 'middle' });
    Object.assign(context, {
      lineJoin: 'round',
      lineWidth: HALO,
      strokeStyle: this.halo,
      fillStyle: sprite.labelText.colour,
    });
    for (const [index, line] of sprite.lines.entries()) {
      const y = sprite.height / 2 + 0.5 + (index - (sprite.lines.length - 1) / 2) * sprite.labelText.size * LEADING;
      context.globalAlpha = 0.85;
      if (!sprite.labelText.hasBackground) context.strokeText(line, sprite.width / 2, y);
      context.globalAlpha = 1;
      context.fillText(line, sprite.width / 2, y);
    }
    return (sprite.image = image);
  }
}
