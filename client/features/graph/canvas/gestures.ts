// Handles the gestures that the graph library does not: taps, flings, box zoom, hovering and keys.
import type { Point } from '../../../../shared/discovery/graph/records.ts';
import { boundsOf, distance } from '../scene/bounds.ts';
import { toMap } from './camera.ts';
import type { MapRenderer } from './renderer.ts';

/** How far a finger may slip and still have tapped. */
const TAP_TOLERANCE = 10;
const DOUBLE_TAP_MS = 320;
const GLIDE_MS = 550;
const KEY_STEP = 90;

export function followGestures(
  surface: HTMLElement,
  box: HTMLElement,
  renderer: MapRenderer,
  onPick: (id: string | null) => void,
): () => void {
  const { control } = renderer;
  const stop = new AbortController();
  const on = <Name extends keyof HTMLElementEventMap>(name: Name, handle: (event: HTMLElementEventMap[Name]) => void) =>
    surface.addEventListener(name, handle, { signal: stop.signal, capture: true, passive: false });
  const pixelOf = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top } = surface.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  let press: { from: Point; boxing: boolean; slipped: boolean; trail: (Point & { at: number })[] } | null = null;
  let lastMiss = { x: 0, y: 0, at: -Infinity };

  const tap = (pixel: Point, at: number): void => {
    const { dot, zoomTo } = renderer.targetAt(pixel);
    if (zoomTo) return control.show(zoomTo);
    if (dot) return onPick(dot.id);
    const isSecond = at - lastMiss.at < DOUBLE_TAP_MS && distance(pixel, lastMiss) < 3 * TAP_TOLERANCE;
    lastMiss = { ...pixel, at };
    if (isSecond) control.moveTo({ ...toMap(control.camera, pixel), k: control.camera.k * 2.5 });
    else onPick(null);
  };

  on('pointerdown', (event) => {
    // A second finger turns the gesture into a pinch.
    if (!event.isPrimary || event.button !== 0) return void (press = null);
    press = { from: pixelOf(event), boxing: event.shiftKey, slipped: false, trail: [] };
    if (press.boxing) surface.setPointerCapture(event.pointerId);
  });
  on('pointermove', (event) => {
    if (!press) {
      if (event.buttons) return control.release();
      const { dot, zoomTo } = renderer.targetAt(pixelOf(event));
      surface.style.cursor = dot || zoomTo ? 'pointer' : '';
      surface.title = dot?.label ?? '';
      return;
    }
    const pixel = pixelOf(event);
    press.trail = [...press.trail.filter(({ at }) => event.timeStamp - at < 80), { ...pixel, at: event.timeStamp }];
    press.slipped ||= distance(pixel, press.from) > TAP_TOLERANCE;
    if (press.slipped) control.release();
    if (!press.boxing) return;
    const { left, top, right, bottom } = boundsOf([press.from, pixel]);
    box.style.cssText = `display: block; left: ${left}px; top: ${top}px; width: ${right - left}px; height: ${bottom - top}px`;
  });
  on('pointerup', (event) => {
    const [ended, pixel] = [press, pixelOf(event)];
    press = null;
    box.style.cssText = '';
    if (!ended) return;
    if (!ended.slipped) return tap(pixel, event.timeStamp);
    if (ended.boxing)
      return control.show(boundsOf([ended.from, pixel].map((end) => toMap(control.camera, end))), { exact: true });
    const [first] = ended.trail.filter(({ at }) => event.timeStamp - at < 100);
    if (!first || event.pointerType === 'mouse') return;
    // The glide eases out by the cube, so it starts at three times its mean speed.
    const stretch = GLIDE_MS / 3 / Math.max(16, event.timeStamp - first.at);
    control.panBy((first.x - pixel.x) * stretch, (first.y - pixel.y) * stretch, GLIDE_MS);
  });
  on('pointercancel', () => (press = null));
  on('wheel', () => control.release());
  // The click that follows a tap would land on the sheet that the tap has opened.
  on('touchend', (event) => event.cancelable && event.preventDefault());

  const keys: Record<string, () => void> = {
    ArrowLeft: () => control.panBy(-KEY_STEP, 0),
    ArrowRight: () => control.panBy(KEY_STEP, 0),
    ArrowUp: () => control.panBy(0, -KEY_STEP),
    ArrowDown: () => control.panBy(0, KEY_STEP),
    '+': () => control.zoomBy(1.8),
    '=': () => control.zoomBy(1.8),
    '-': () => control.zoomBy(1 / 1.8),
    '0': () => control.show(null),
  };
  on('keydown', (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]?.();
  });
  return () => stop.abort();
}
