// Moves the camera. The graph library owns it, and the user's pinches and drags go straight there.
import type { Bounds } from '../scene/bounds.ts';
import { between, MAX_ZOOM, seenBy, showing, type Camera, type Size } from './camera.ts';

export interface Engine {
  centerAt: (() => { x: number; y: number }) & ((x: number, y: number) => unknown);
  zoom: (() => number) & ((k: number) => unknown);
}

const FLIGHT_MS = 420;
const PADDING = 22;
/** The height of the controls that lie over the map's top and bottom. */
const CONTROLS = 96;
const CLOSEST_FIT = 2.4;

export class CameraControl {
  size: Size = { width: 1, height: 1 };
  /** The whole map. */
  world: Bounds = { left: 0, top: 0, right: 1, bottom: 1 };
  /** What to keep in view when the screen or the map changes size, until the user takes over. */
  private held: (() => Camera) | null = null;
  private flight = 0;

  constructor(private readonly engine: Engine) {}

  get camera(): Camera {
    return { ...this.engine.centerAt(), k: this.engine.zoom(), ...this.size };
  }

  get overview(): Camera {
    const { width, height } = this.size;
    const camera = showing(this.world, { width: width - PADDING / 2, height: Math.max(height / 2, height - CONTROLS) });
    return { ...camera, width, height, k: Math.min(camera.k, CLOSEST_FIT) };
  }

  get isFlying(): boolean {
    return this.flight !== 0;
  }

  /** What is showing, or null when that is the whole map. */
  get frame(): Bounds | null {
    return this.held === this.whole ? null : seenBy(this.camera);
  }

  private readonly whole = (): Camera => this.overview;

  private put({ x, y, k }: Camera): void {
    // At exactly 1 the library takes the zoom to be untouched, and sets its own.
    this.engine.zoom(k === 1 ? 1.0001 : k);
    this.engine.centerAt(x, y);
  }

  private fly(goal: () => Camera, ms: number): void {
    this.release();
    if (ms === 0 || matchMedia('(prefers-reduced-motion: reduce)').matches) return this.put(goal());
    const [from, start] = [this.camera, performance.now()];
    const step = (): void => {
      const share = Math.min(1, (performance.now() - start) / ms);
      this.flight = share < 1 ? requestAnimationFrame(step) : 0;
      this.put(between(from, goal(), 1 - (1 - share) ** 3));
    };
    this.flight = requestAnimationFrame(step);
  }

  /** Shows `bounds`, or with null the whole map. An `exact` frame gets no margin. */
  show(bounds: Bounds | null, { instantly = false, exact = false } = {}): void {
    const goal = bounds ? () => showing(bounds, this.size, exact ? 0 : PADDING) : this.whole;
    this.fly(goal, instantly ? 0 : FLIGHT_MS);
    this.held = goal;
  }

  /** Call it after changing `size` or `world`. */
  refit(): void {
    if (this.held && !this.isFlying) this.put(this.held());
  }

  /** Leaves the camera where it is. */
  release(): void {
    cancelAnimationFrame(this.flight);
    this.flight = 0;
    this.held = null;
  }

  moveTo(changes: Partial<Camera>, ms = FLIGHT_MS / 2): void {
    const goal = { ...this.camera, ...changes };
    goal.k = Math.max(this.overview.k / 2, Math.min(MAX_ZOOM, goal.k));
    this.fly(() => goal, ms);
  }

  zoomBy(factor: number): void {
    this.moveTo({ k: this.camera.k * factor });
  }

  /** By pixels. */
  panBy(across: number, down: number, ms?: number): void {
    const { x, y, k } = this.camera;
    this.moveTo({ x: x + across / k, y: y + down / k }, ms);
  }
}
