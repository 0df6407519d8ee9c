// The map: react-force-graph holds the camera and draws the live nodes, over the backdrop and under the controls.
import { Maximize, Minus, Plus } from 'lucide-react';
import {
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type PointerEvent,
  type ReactNode,
} from 'react';
import ForceGraph, { type ForceGraphMethods } from 'react-force-graph-2d';
import { useStore } from '../../../common/device/hooks.ts';
import { theme } from '../../../common/ui/appearance.ts';
import { IconButton } from '../../../common/ui/controls.tsx';
import type { Bounds } from '../scene/bounds.ts';
import type { Picture } from '../scene/picture.ts';
import type { Dot } from '../scene/scene.ts';
import { CameraControl } from './camera-control.ts';
import { cameraFitting, MAX_ZOOM, type Camera, type Size } from './camera.ts';
import { followGestures } from './gestures.ts';
import { episodesInReach } from './live.ts';
import { readPalette } from './palette.ts';
import { MapRenderer } from './renderer.ts';

interface Mark {
  x: number;
  y: number;
  dot: Dot;
}

/** The camera's target. The camera moves only when `key` changes, or when `bounds` first exist for that key. */
export interface CameraTarget {
  key: string;
  bounds: Bounds | null;
  /**
   * Identifies the arrangement. A new one with no `bounds` opens at the `remembered` view, or else on the whole map.
   */
  sceneKey: string;
  remembered: () => { key: string; frame: Bounds | null } | undefined;
}

interface MapProps {
  picture: Picture;
  cameraTarget: CameraTarget;
  onPick: (id: string | null) => void;
  onRest: (frame: Bounds | null, episodesInReach: string[]) => void;
  /** Controls to lie over the map. Labels keep clear of those with the class `map-over`. */
  children: ReactNode;
}

const markOf = (dot: Dot): Mark => ({ x: dot.x, y: dot.y, dot });
const allowsPan = ({ shiftKey }: MouseEvent): boolean => !shiftKey;

export function MapCanvas(props: MapProps): ReactNode {
  const [root, setRoot] = useState<HTMLElement | null>(null);
  const [size, setSize] = useState<Size | null>(null);
  useLayoutEffect(() => {
    if (!root) return;
    const measure = (): void => {
      const { clientWidth: width, clientHeight: height } = root;
      if (width > 0 && height > 0)
        setSize((old) => (old?.width === width && old.height === height ? old : { width, height }));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(root);
    measure();
    return () => observer.disconnect();
  }, [root]);
  return (
    <div className="map" ref={setRoot}>
      {root && size && <SizedMap {...props} root={root} size={size} />}
      {props.children}
    </div>
  );
}

function useCameraTarget(renderer: MapRenderer | null, cameraTarget: CameraTarget): void {
  const lastTarget = useRef<{ sceneKey: string; key: string | null } | null>(null);
  useEffect(() => {
    if (!renderer) return;
    const { key, bounds, sceneKey } = cameraTarget;
    if (lastTarget.current?.sceneKey !== sceneKey) {
      const remembered = cameraTarget.remembered();
      const returns = remembered && (remembered.key === key || !bounds);
      renderer.control.show(returns ? remembered.frame : bounds, { instantly: true, exact: returns });
      renderer.restIn(0);
      lastTarget.current = { sceneKey, key: bounds || remembered?.key === key ? key : null };
    } else if (lastTarget.current.key !== key) {
      if (bounds) renderer.control.show(bounds);
      lastTarget.current.key = bounds ? key : null;
    }
  }, [renderer, cameraTarget]);
}

function SizedMap({
  root,
  size,
  picture,
  cameraTarget,
  onPick,
  onRest,
}: MapProps & { root: HTMLElement; size: Size }): ReactNode {
  const engine = useRef<ForceGraphMethods<Mark>>(undefined);
  const [renderer, setRenderer] = useState<MapRenderer | null>(null);
  const [live, setLive] = useState<Dot[]>([]);
  const showingTheme = useStore(theme);
  const palette = useMemo(() => ({ ...readPalette(), showingTheme }), [showingTheme]);
  const picked = useEffectEvent(onPick);
  const rested = useEffectEvent((camera: Camera) =>
    onRest(renderer?.control.frame ?? null, episodesInReach(picture, camera)),
  );

  useEffect(() => {
    if (!engine.current) return;
    // Every position is given, so the library's simulation has nothing to do.
    for (const force of ['link', 'charge', 'center']) engine.current.d3Force(force, null);
    const part = <Part extends HTMLElement>(name: string): Part => root.querySelector(`.map-${name}`) as Part;
    const canvas = part<HTMLCanvasElement>;
    const parts = {
      root,
      coarse: canvas('coarse'),
      sharp: canvas('sharp'),
      minimap: canvas('mini'),
      window: part('window'),
    };
    const opened = new MapRenderer(parts, new CameraControl(engine.current), { onLive: setLive, onRest: rested });
    const stopGestures = followGestures(part('surface'), part('box'), opened, picked);
    setRenderer(opened);
    return () => {
      stopGestures();
      opened.close();
    };
  }, [root]);
  useEffect(() => renderer?.show(picture, palette, size), [renderer, picture, palette, size]);
  useCameraTarget(renderer, cameraTarget);

  const graphData = useMemo(() => {
    const links = picture.highlightedLines.map(([source, target]) => ({
      source: markOf(source),
      target: markOf(target),
    }));
    // The most important nodes are drawn last, so that they lie on top.
    return { nodes: live.map(markOf).reverse(), links };
  }, [live, picture.highlightedLines]);
  const drawing = useMemo(
    () => ({
      onZoom: () => renderer?.moved(),
      onRenderFramePre: () => renderer?.follow(),
      nodeCanvasObject: ({ dot }: Mark, context: CanvasRenderingContext2D, k: number) =>
        renderer?.drawDot(dot, context, k),
      onRenderFramePost: (context: CanvasRenderingContext2D) => renderer?.drawLabels(context),
    }),
    [renderer],
  );
  const isBusy = picture.highlightedLines.length > 24;
  const linkColor = useMemo(
    () => () => `color-mix(in srgb, ${palette.accent} ${isBusy ? 50 : 60}%, transparent)`,
    [palette, isBusy],
  );

  const steer = (event: PointerEvent<HTMLElement>): void => {
    if (!event.buttons) return;
    const { left, top, width, height } = event.currentTarget.getBoundingClientRect();
    renderer?.jumpTo({ x: (event.clientX - left) / width, y: (event.clientY - top) / height });
  };
  return (
    <>
      <div
        className="map-surface"
        role="application"
        // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- it takes the arrow keys, plus and minus
        tabIndex={0}
        aria-label="Map of the graph. The list has the same content."
      >
        <ForceGraph<Mark>
          ref={engine}
          {...size}
          {...drawing}
          graphData={graphData}
          linkColor={linkColor}
          linkWidth={picture.found ? 2.5 : isBusy ? 0.5 : 1.2}
          cooldownTicks={0}
          minZoom={Math.min(0.5, cameraFitting(picture.scene.bounds, size).k / 2.5)}
          maxZoom={MAX_ZOOM}
          enableNodeDrag={false}
          enablePointerInteraction={false}
          enablePanInteraction={allowsPan}
        />
      </div>
      <canvas className="map-layer map-coarse" aria-hidden />
      <canvas className="map-layer map-sharp" aria-hidden />
      <div className="map-box" />
      <div className="map-over map-minimap" aria-hidden onPointerDown={steer} onPointerMove={steer}>
        <canvas className="map-mini" width={220} height={220} />
        <div className="map-window" />
      </div>
      <div className="map-over map-zoom" role="group" aria-label="Zoom">
        <IconButton icon={Plus} label="Zoom in" onClick={() => renderer?.control.zoomBy(2)} />
        <IconButton icon={Minus} label="Zoom out" onClick={() => renderer?.control.zoomBy(0.5)} />
        <IconButton icon={Maximize} label="Fit everything" onClick={() => renderer?.control.show(null)} />
      </div>
    </>
  );
}
