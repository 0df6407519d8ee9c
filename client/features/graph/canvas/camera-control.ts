// Moves the camera. The graph library owns the camera, and handles the user's pinches and drags itself.
import type { Bounds } from '../scene/bounds.ts';
import { cameraFitting, interpolateCamera, MAX_ZOOM, visibleBounds, type Camera, type Size } from './camera.ts';

export interface Engine {
  centerAt: (() => { x: number; y: number }) & ((x: number, y: number) => unknown);
  zoom: (() => number) & ((k: number) => unknown);
}

const ANIMATION_MS = 420;
const PADDING = 22;
/** The height of the controls that lie over the map's top and bottom. */
const CONTROLS = 96;
const CLOSEST_FIT = 2.4;

export class CameraControl {
  size: Size = { width: 1, height: 1 };
  /** The bounds of the whole map. */
  world: Bounds = { left: 0, top: 0, right: 1, bottom: 1 };
  /** The view to restore when the screen or the map changes size. It is null once the user moves the camera. */
  private pinned: (() => Camera) | null = null;
  private animationFrame = 0;

  constructor(private readonly engine: Engine) {}

  get camera(): Camera {
    return { ...this.engine.centerAt(), k: this.engine.zoom(), ...this.size };
  }

  get overview(): Camera {
    const { width, height } = this.size;
    const camera = cameraFitting(this.world, {
      width: width - PADDING / 2,
      height: Math.max(height / 2, height - CONTROLS),
    });
    return { ...camera, width, height, k: Math.min(camera.k, CLOSEST_FIT) };
  }

  get isAnimating(): boolean {
    return this.animationFrame !== 0;
  }

  /** The bounds in view, or null when the whole map is in view. */
  get frame(): Bounds | null {
    return this.pinned === this.whole ? null : visibleBounds(this.camera);
  }

  private readonly whole = (): Camera => this.overview;

  private put({ x, y, k }: Camera): void {
    // The library takes a zoom of exactly 1 to be untouched, and sets its own.
    this.engine.zoom(k === 1 ? 1.0001 : k);
    this.engine.centerAt(x, y);
  }

  private animateTo(goal: () => Camera, ms: number): void {
    this.release();
    if (ms === 0 || matchMedia('(prefers-reduced-motion: reduce)').matches) return this.put(goal());
    const [from, start] = [this.camera, performance.now()];
    const step = (): void => {
      const share = Math.min(1, (performance.now() - start) / ms);
      this.animationFrame = share < 1 ? requestAnimationFrame(step) : 0;
      this.put(interpolateCamera(from, goal(), 1 - (1 - share) ** 3));
    };
    this.animationFrame = requestAnimationFrame(step);
  }

  /** Shows `bounds`, or with null the whole map. An `exact` frame gets no margin. */
  show(bounds: Bounds | null, { instantly = false, exact = false } = {}): void {
    const goal = bounds ? () => cameraFitting(bounds, this.size, exact ? 0 : PADDING) : this.whole;
    this.animateTo(goal, instantly ? 0 : ANIMATION_MS);
    this.pinned = goal;
  }

  /** Restores the pinned view. Call this after changing `size` or `world`. */
  refit(): void {
    if (this.pinned && !this.isAnimating) this.put(this.pinned());
  }

  /** Stops any animation and unpins the view, leaving the camera where it is. */
  release(): void {
    cancelAnimationFrame(this.animationFrame);
    this.animationFrame = 0;
    this.pinned = null;
  }

  moveTo(changes: Partial<Camera>, ms = ANIMATION_MS / 2): void {
    const goal = { ...this.camera, ...changes };
    goal.k = Math.max(this.overview.k / 2, Math.min(MAX_ZOOM, goal.k));
    this.animateTo(() => goal, ms);
  }

  zoomBy(factor: number): void {
    this.moveTo({ k: this.camera.k * factor });
  }

  /** Pans by a distance in pixels. */
  panBy(across: number, down: number, ms?: number): void {
    const { x, y, k } = this.camera;
    this.moveTo({ x: x + across / k, y: y + down / k }, ms);
  }
}
