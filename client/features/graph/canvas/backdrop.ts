// Two cached canvases under the live nodes: a sharp one of what is in view, and a coarse one of the whole map. They are
// painted while the map is at rest. While it moves, the browser's compositor only shifts them.
import { covers } from '../scene/bounds.ts';
import type { Picture } from '../scene/picture.ts';
import type { Dot } from '../scene/scene.ts';
import { cameraFitting, toScreen, visibleBounds, type Camera } from './camera.ts';
import { painterFor, paintMap } from './paint.ts';
import type { Palette } from './palette.ts';

/** How much wider and taller than the view the sharp layer is. */
const OVERSCAN = 1.5;
/** This limit keeps a layer within what phones allow for a canvas, and quick to paint. */
const MOST_PIXELS = 4_000_000;
const COARSE = { width: 1100, height: 1100 };

/** The camera that the coarse layer and the minimap are painted with. */
export const wholeMapOf = ({ scene }: Picture): Camera => cameraFitting(scene.bounds, COARSE, 50);

class Layer {
  camera: Camera | null = null;

  constructor(readonly canvas: HTMLCanvasElement) {}

  paint(camera: Camera, density: number, picture: Picture, palette: Palette, live: Set<Dot>): void {
    const painter = painterFor(this.canvas, camera, density, palette);
    if (painter) paintMap(painter, picture, live);
    Object.assign(this.canvas.style, { width: `${camera.width}px`, height: `${camera.height}px` });
    this.camera = camera;
  }

  follow(camera: Camera, shown: boolean): void {
    this.canvas.style.visibility = shown && this.camera ? 'visible' : 'hidden';
    if (!shown || !this.camera) return;
    const { left, top } = visibleBounds(this.camera);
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
    const widen = (length: number): number => length + 2 * Math.round((length * (OVERSCAN - 1)) / 2);
    const [width, height] = [widen(camera.width), widen(camera.height)];
    const density = Math.min(devicePixelRatio, Math.sqrt(MOST_PIXELS / (width * height)));
    this.sharp.paint({ ...camera, width, height }, density, picture, palette, live);
  }

  /** Paints the coarse layer and `minimap`, and returns the camera that they were painted with. */
  paintCoarse(picture: Picture, palette: Palette, minimap: HTMLCanvasElement): Camera {
    const camera = wholeMapOf(picture);
    const background = {
      ...picture,
      scene: { ...picture.scene, lines: [] },
      partLines: [],
      highlighted: new Set<Dot>(),
    };
    // Magnified, the coarse layer's nodes would be blurred spots, so only a large map draws them, as texture.
    const hidesNodes = camera.k > 0.3 && picture.scene.islands.length > 0;
    this.coarse.paint(
      camera,
      1,
      hidesNodes ? { ...background, scene: { ...background.scene, dots: [], expandable: [] } } : background,
      palette,
      new Set(),
    );
    minimap.getContext('2d')?.drawImage(this.coarse.canvas, 0, 0, minimap.width, minimap.height);
    return camera;
  }

  follow(camera: Camera): void {
    const sharp = this.sharp.camera;
    // The sharp layer is hidden once it has shrunk so far that it would show as a small patch.
    const fits = sharp !== null && camera.k / sharp.k > 0.4;
    this.sharp.follow(camera, fits);
    this.coarse.follow(camera, !sharp || !covers(visibleBounds(sharp), visibleBounds(camera)));
  }
}
