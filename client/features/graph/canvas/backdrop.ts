// The cached layers under the live nodes. They are painted while the map is at rest and only moved, by the browser's
// compositor, while it is not: a sharp one of what is in view, and a coarse one of everything for where that ends.
import { covers } from '../scene/bounds.ts';
import type { Picture } from '../scene/picture.ts';
import type { Dot } from '../scene/scene.ts';
import { seenBy, showing, toScreen, type Camera } from './camera.ts';
import { brushFor, paintMap } from './paint.ts';
import type { Palette } from './palette.ts';

/** How much wider and taller than the view the sharp layer is. */
const SPARE = 1.5;
/** Keeps a layer within what phones allow a canvas, and quick to paint. */
const MOST_PIXELS = 4_000_000;
const COARSE = { width: 1100, height: 1100 };

/** What the coarse layer and the minimap show. */
export const wholeMapOf = ({ scene }: Picture): Camera => showing(scene.bounds, COARSE, 50);

class Layer {
  camera: Camera | null = null;

  constructor(readonly canvas: HTMLCanvasElement) {}

  paint(camera: Camera, density: number, picture: Picture, palette: Palette, live: Set<Dot>): void {
    const brush = brushFor(this.canvas, camera, density, palette);
    if (brush) paintMap(brush, picture, live);
    Object.assign(this.canvas.style, { width: `${camera.width}px`, height: `${camera.height}px` });
    this.camera = camera;
  }

  follow(camera: Camera, shown: boolean): void {
    this.canvas.style.visibility = shown && this.camera ? 'visible' : 'hidden';
    if (!shown || !this.camera) return;
    const { left, top } = seenBy(this.camera);
    const { x, y } = toScreen(camera, { x: left, y: top });
    this.canvas.style.transform = `translate(${x}px, ${y}px) scale(${camera.k / this.camera.k})`;
  }
}

export class Backdrop {
  private readonly coarse: Layer;
  private readonly sharp: Layer;

  constructor(coarse: HTMLCanvasElement, sharp: HTMLCanvasElement) {
    [this.coarse, this.sharp] = [new Layer(coarse), new Layer(sharp)];
  }

  paintSharp(camera: Camera, picture: Picture, palette: Palette, live: Set<Dot>): void {
    // An even margin puts the layer's pixels exactly on the screen's.
    const widen = (length: number): number => length + 2 * Math.round((length * (SPARE - 1)) / 2);
    const [width, height] = [widen(camera.width), widen(camera.height)];
    const density = Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (width * height)));
    this.sharp.paint({ ...camera, width, height }, density, picture, palette, live);
  }

  /** Also paints `minimap`, and returns the camera that it was painted with. */
  paintCoarse(picture: Picture, palette: Palette, minimap: HTMLCanvasElement): Camera {
    const camera = wholeMapOf(picture);
    const ground = { ...picture, scene: { ...picture.scene, lines: [] }, partLines: [], lit: new Set<Dot>() };
    // Close up, its nodes would be blots; on a large map they are the texture of the land.
    const blots = camera.k > 0.3 && picture.scene.islands.length > 0;
    this.coarse.paint(
      camera,
      1,
      blots ? { ...ground, scene: { ...ground.scene, dots: [], flowers: [] } } : ground,
      palette,
      new Set(),
    );
    minimap.getContext('2d')?.drawImage(this.coarse.canvas, 0, 0, minimap.width, minimap.height);
    return camera;
  }

  follow(camera: Camera): void {
    const sharp = this.sharp.camera;
    // Shrunk to a stamp, the sharp layer would only stand out; blown up, it would be blots.
    const fits = sharp !== null && camera.k / sharp.k > 0.4;
    this.sharp.follow(camera, fits);
    this.coarse.follow(camera, !sharp || !covers(seenBy(sharp), seenBy(camera)));
  }
}
