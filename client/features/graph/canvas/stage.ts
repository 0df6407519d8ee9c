// Decides what is painted when. A frame only moves the backdrop and draws the live nodes and their labels; choosing
// those waits for the next few frames, and repainting the backdrop waits until the map is at rest.
import { HEART_RADIUS } from '../../../../shared/discovery/graph/flower.ts';
import type { Point } from '../../../../shared/discovery/graph/records.ts';
import { boundsOf, covers, distance, holds, type Bounds } from '../scene/bounds.ts';
import type { Picture } from '../scene/picture.ts';
import type { Dot } from '../scene/scene.ts';
import { Backdrop, wholeMapOf } from './backdrop.ts';
import type { CameraControl } from './camera-control.ts';
import { seenBy, toMap, toScreen, type Camera, type Size } from './camera.ts';
import { clearLabels, placeLabels, type Label } from './labels.ts';
import { Press, type Plate } from './lettering.ts';
import { liveDots } from './live.ts';
import type { Palette } from './palette.ts';
import { DIMMED, FAR, fillShape, radiusAt } from './shapes.ts';

const REST_MS = 120;
const CHOOSE_EVERY_MS = 280;
/** What new text may cost while the map moves: in one choice of labels, and in one frame. */
const MOVING_BUDGET = { measuringMs: 2, prints: 1 };
/** Half a fingertip. */
const REACH = 24;

export interface Parts {
  root: HTMLElement;
  coarse: HTMLCanvasElement;
  sharp: HTMLCanvasElement;
  minimap: HTMLCanvasElement;
  /** The minimap's mark of what is in view. */
  window: HTMLElement;
}

export interface Listener {
  onLive: (dots: Dot[]) => void;
  onRest: (camera: Camera) => void;
}

export class Stage {
  private readonly backdrop: Backdrop;
  private shown: { picture: Picture; palette: Palette; press: Press } | null = null;
  private labels: Label<Plate>[] = [];
  private live: Dot[] = [];
  private covered: Bounds[] = [];
  private chosenAt = 0;
  private moving = false;
  private restTimer = 0;
  private choiceTimer = 0;
  /** What the minimap shows; null while it is out of date. */
  private minimap: Camera | null = null;

  constructor(
    private readonly parts: Parts,
    readonly control: CameraControl,
    private readonly listener: Listener,
  ) {
    this.backdrop = new Backdrop(parts.coarse, parts.sharp);
  }

  show(picture: Picture, palette: Palette, size: Size): void {
    const before = this.shown;
    const press = before?.palette === palette ? before.press : new Press(palette.font, palette.sea);
    if (before?.picture.scene !== picture.scene || before.palette !== palette) this.minimap = null;
    this.shown = { picture, palette, press };
    this.control.size = size;
    this.control.world = picture.scene.bounds;
    this.control.refit();
    this.restIn(0);
  }

  moved(): void {
    this.moving = true;
    this.restIn(REST_MS);
    if (this.choiceTimer || performance.now() - this.chosenAt < CHOOSE_EVERY_MS) return;
    this.choiceTimer = window.setTimeout(() => this.choose());
  }

  /** Paints now what would have been painted at rest. */
  restIn(ms: number): void {
    clearTimeout(this.restTimer);
    this.restTimer = window.setTimeout(() => this.rest(), ms);
  }

  close(): void {
    clearTimeout(this.restTimer);
    clearTimeout(this.choiceTimer);
    this.control.release();
    // Safari counts a canvas against its limit until it is collected, which can take long.
    for (const canvas of [this.parts.coarse, this.parts.sharp]) canvas.width = canvas.height = 0;
  }

  private choose(): void {
    if (!this.shown) return;
    const { picture, palette, press } = this.shown;
    const { camera } = this.control;
    this.choiceTimer = 0;
    this.chosenAt = performance.now();
    this.live = liveDots(picture, camera, this.moving);
    const deadline = performance.now() + (this.moving ? MOVING_BUDGET.measuringMs : Infinity);
    const plateOf = (lettering: Plate['lettering']): Plate | undefined =>
      press.plateOf(lettering, () => performance.now() < deadline);
    const { live, covered, labels: before } = this;
    this.labels = placeLabels({ picture, live, camera, palette, plateOf, covered, before });
    this.listener.onLive(this.live);
  }

  private rest(): void {
    if (!this.shown) return;
    const { picture, palette } = this.shown;
    const { camera } = this.control;
    const { root, minimap } = this.parts;
    this.moving = this.control.isFlying;
    root.toggleAttribute('data-zoomed', !covers(seenBy(camera, 1.25), picture.scene.bounds));
    const origin = root.getBoundingClientRect();
    this.covered = Array.from(root.querySelectorAll('.map-over'), (control) => {
      const { left, top, right, bottom } = control.getBoundingClientRect();
      return { left: left - origin.x, top: top - origin.y, right: right - origin.x, bottom: bottom - origin.y };
    });
    this.choose();
    // It leaves out only the nodes that stay live when the map starts to move.
    this.backdrop.paintSharp(camera, picture, palette, new Set(liveDots(picture, camera, true)));
    this.backdrop.follow(camera);
    this.listener.onRest(camera);
    if (this.minimap) return;
    // Not needed until the map moves, so the first picture does not wait for it.
    this.restTimer = window.setTimeout(() => {
      this.minimap = this.backdrop.paintCoarse(picture, palette, minimap);
      this.follow();
    }, 50);
  }

  /** The start of a frame. */
  follow(): void {
    const { camera } = this.control;
    this.backdrop.follow(camera);
    if (!this.minimap) return;
    const { left, top } = seenBy(camera);
    const { x, y } = toScreen(this.minimap, { x: left, y: top });
    const [share, side] = [this.minimap.k / camera.k, this.minimap.width];
    const scale = (length: number): number => Math.max(0.05, (length * share) / side);
    this.parts.window.style.transform = `translate(${(100 * x) / side}%, ${(100 * y) / side}%) scale(${scale(camera.width)}, ${scale(camera.height)})`;
  }

  /** Centres on a point of the minimap, given as shares of its sides. */
  jumpTo({ x, y }: Point): void {
    const whole = this.shown && wholeMapOf(this.shown.picture);
    if (whole) this.control.moveTo(toMap(whole, { x: x * whole.width, y: y * whole.height }), 0);
  }

  drawDot(dot: Dot, context: CanvasRenderingContext2D, k: number): void {
    if (!this.shown) return;
    const { picture, palette } = this.shown;
    const radius = radiusAt(dot.size, k) / k;
    if (dot === picture.subject) {
      context.fillStyle = palette.accent;
      context.globalAlpha = 0.28;
      fillShape(context, { kind: 'topic', x: dot.x, y: dot.y }, radius + 8 / k);
    }
    const isDust = k < FAR / 2 && picture.scene.islands.length > 1 && picture.lit.size === 0;
    context.fillStyle = isDust ? palette.shade(dot.cluster, 'dust') : palette.kinds[dot.kind];
    if (picture.lit.size > 0 || dot === picture.subject)
      context.globalAlpha = dot === picture.subject || picture.lit.has(dot) ? 1 : DIMMED;
    fillShape(context, dot, isDust ? radius * 0.6 : radius);
  }

  drawLabels(context: CanvasRenderingContext2D): void {
    let prints = this.moving ? MOVING_BUDGET.prints : Infinity;
    context.globalAlpha = 1;
    context.save();
    context.resetTransform();
    for (const [{ plate }, { left, top }] of clearLabels(this.labels, this.control.camera)) {
      const image = plate.image ?? (prints-- > 0 ? this.shown?.press.print(plate) : null);
      if (image) context.drawImage(image, Math.round(left * devicePixelRatio), Math.round(top * devicePixelRatio));
    }
    context.restore();
  }

  /** What a finger at this pixel means: a node under it, else a label, else the nearest node in reach. */
  targetAt(pixel: Point): { dot?: Dot; place?: Bounds } {
    if (!this.shown) return {};
    const { picture } = this.shown;
    const { camera } = this.control;
    const point = toMap(camera, pixel);
    let nearest: { dot?: Dot; gap: number } = { gap: REACH };
    // Dust cannot be told apart, so from far away only what is live can be meant.
    for (const dot of camera.k < FAR ? this.live : picture.nodes) {
      const gap = distance(dot, point) * camera.k - radiusAt(dot.size, camera.k);
      if (gap < nearest.gap) nearest = { dot, gap };
    }
    const [label] = clearLabels(this.labels, camera).find(([, box]) => holds(box, pixel, 2)) ?? [];
    if (label?.island) return { place: label.island.bounds };
    // With episodes hidden, their folded parts are all there is to tap, and coming closer unfolds them.
    const isUnder = (flower: Dot): boolean =>
      !picture.episodeIds.has(flower.id) && distance(flower, point) < HEART_RADIUS + REACH / camera.k / 2;
    const folded =
      !nearest.dot && !label && !picture.find(picture.scene.flowers[0]?.id) && picture.scene.flowers.find(isUnder);
    if (folded) return { place: boundsOf([folded], HEART_RADIUS * 1.4) };
    return { dot: nearest.gap > 2 && label?.dot ? label.dot : nearest.dot };
  }
}
