// Schedules the map's painting. A frame only moves the backdrop and draws the live nodes and their labels. Those are
// chosen again every few frames, and the backdrop is repainted once the map is at rest.
import { EPISODE_RADIUS } from '../../../../shared/discovery/graph/episode-rings.ts';
import type { Point } from '../../../../shared/discovery/graph/records.ts';
import { boundsOf, containsPoint, covers, distance, type Bounds } from '../scene/bounds.ts';
import type { Picture } from '../scene/picture.ts';
import type { Dot } from '../scene/scene.ts';
import { Backdrop, wholeMapOf } from './backdrop.ts';
import type { CameraControl } from './camera-control.ts';
import { toMap, toScreen, visibleBounds, type Camera, type Size } from './camera.ts';
import { SpriteCache, type Sprite } from './label-sprites.ts';
import { placeLabels, visibleLabels, type Label } from './labels.ts';
import { liveDots } from './live.ts';
import type { Palette } from './palette.ts';
import { DIMMED, FAR_ZOOM, fillShape, radiusAt } from './shapes.ts';

const REST_MS = 120;
const CHOOSE_EVERY_MS = 280;
/** How much new label text may be measured in one choice of labels, and rendered in one frame, while the map moves. */
const MOVING_BUDGET = { measuringMs: 2, renders: 1 };
/** How far a tap may miss a node, in pixels: about half a fingertip. */
const TAP_REACH = 24;

export interface MapElements {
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

export class MapRenderer {
  private readonly backdrop: Backdrop;
  private shown: { picture: Picture; palette: Palette; sprites: SpriteCache } | null = null;
  private labels: Label<Sprite>[] = [];
  private live: Dot[] = [];
  private covered: Bounds[] = [];
  private chosenAt = 0;
  private moving = false;
  private restTimer = 0;
  private choiceTimer = 0;
  /** The camera that the minimap was painted with, or null while the minimap is out of date. */
  private minimap: Camera | null = null;

  constructor(
    private readonly parts: MapElements,
    readonly control: CameraControl,
    private readonly listener: Listener,
  ) {
    this.backdrop = new Backdrop(parts.coarse, parts.sharp);
  }

  show(picture: Picture, palette: Palette, size: Size): void {
    const before = this.shown;
    const sprites = before?.palette === palette ? before.sprites : new SpriteCache(palette.font, palette.sea);
    if (before?.picture.scene !== picture.scene || before.palette !== palette) this.minimap = null;
    this.shown = { picture, palette, sprites };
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

  /** Schedules the repaint that happens when the map is at rest. */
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
    const { picture, palette, sprites } = this.shown;
    const { camera } = this.control;
    this.choiceTimer = 0;
    this.chosenAt = performance.now();
    this.live = liveDots(picture, camera, this.moving);
    const deadline = performance.now() + (this.moving ? MOVING_BUDGET.measuringMs : Infinity);
    const spriteOf = (labelText: Sprite['labelText']): Sprite | undefined =>
      sprites.spriteOf(labelText, () => performance.now() < deadline);
    const { live, covered, labels: before } = this;
    this.labels = placeLabels({ picture, live, camera, palette, spriteOf, covered, before });
    this.listener.onLive(this.live);
  }

  private rest(): void {
    if (!this.shown) return;
    const { picture, palette } = this.shown;
    const { camera } = this.control;
    const { root, minimap } = this.parts;
    this.moving = this.control.isAnimating;
    root.toggleAttribute('data-zoomed', !covers(visibleBounds(camera, 1.25), picture.scene.bounds));
    const origin = root.getBoundingClientRect();
    this.covered = Array.from(root.querySelectorAll('.map-over'), (control) => {
      const { left, top, right, bottom } = control.getBoundingClientRect();
      return { left: left - origin.x, top: top - origin.y, right: right - origin.x, bottom: bottom - origin.y };
    });
    this.choose();
    // The sharp layer leaves out only the nodes that stay live when the map starts to move.
    this.backdrop.paintSharp(camera, picture, palette, new Set(liveDots(picture, camera, true)));
    this.backdrop.follow(camera);
    this.listener.onRest(camera);
    if (this.minimap) return;
    // The coarse layer is not needed until the map moves, so the first paint does not wait for it.
    this.restTimer = window.setTimeout(() => {
      this.minimap = this.backdrop.paintCoarse(picture, palette, minimap);
      this.follow();
    }, 50);
  }

  /** Moves the backdrop and the minimap's window to match the camera, at the start of each frame. */
  follow(): void {
    const { camera } = this.control;
    this.backdrop.follow(camera);
    if (!this.minimap) return;
    const { left, top } = visibleBounds(camera);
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
    const isTiny = k < FAR_ZOOM / 2 && picture.scene.islands.length > 1 && picture.highlighted.size === 0;
    context.fillStyle = isTiny ? palette.shade(dot.cluster, 'dust') : palette.kinds[dot.kind];
    if (picture.highlighted.size > 0 || dot === picture.subject)
      context.globalAlpha = dot === picture.subject || picture.highlighted.has(dot) ? 1 : DIMMED;
    fillShape(context, dot, isTiny ? radius * 0.6 : radius);
  }

  drawLabels(context: CanvasRenderingContext2D): void {
    let renders = this.moving ? MOVING_BUDGET.renders : Infinity;
    context.globalAlpha = 1;
    context.save();
    context.resetTransform();
    for (const [{ sprite }, { left, top }] of visibleLabels(this.labels, this.control.camera)) {
      const image = sprite.image ?? (renders-- > 0 ? this.shown?.sprites.render(sprite) : null);
      if (image) context.drawImage(image, Math.round(left * devicePixelRatio), Math.round(top * devicePixelRatio));
    }
    context.restore();
  }

  /** The target of a tap at this pixel: a node under it, else a label, else the nearest node in reach. */
  targetAt(pixel: Point): { dot?: Dot; zoomTo?: Bounds } {
    if (!this.shown) return {};
    const { picture } = this.shown;
    const { camera } = this.control;
    const point = toMap(camera, pixel);
    let nearest: { dot?: Dot; gap: number } = { gap: TAP_REACH };
    // From far away the other nodes are too small to tell apart, so only live nodes can be tapped.
    for (const dot of camera.k < FAR_ZOOM ? this.live : picture.nodes) {
      const gap = distance(dot, point) * camera.k - radiusAt(dot.size, camera.k);
      if (gap < nearest.gap) nearest = { dot, gap };
    }
    const [label] = visibleLabels(this.labels, camera).find(([, box]) => containsPoint(box, pixel, 2)) ?? [];
    if (label?.island) return { zoomTo: label.island.bounds };
    // With episodes hidden, only their folded parts can be tapped, and a tap zooms in to unfold them.
    const isUnder = (episode: Dot): boolean =>
      !picture.episodeIds.has(episode.id) && distance(episode, point) < EPISODE_RADIUS + TAP_REACH / camera.k / 2;
    const folded =
      !nearest.dot &&
      !label &&
      !picture.find(picture.scene.expandable[0]?.id) &&
      picture.scene.expandable.find(isUnder);
    if (folded) return { zoomTo: boundsOf([folded], EPISODE_RADIUS * 1.4) };
    return { dot: nearest.gap > 2 && label?.dot ? label.dot : nearest.dot };
  }
}
