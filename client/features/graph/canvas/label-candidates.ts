// Lists the labels that could be shown at this zoom, most important first, each with its text style.
import { polar } from '../../../../shared/discovery/graph/episode-rings.ts';
import { isPart, UNNAMED_SHOW } from '../../../../shared/discovery/graph/model.ts';
import type { Point } from '../../../../shared/discovery/graph/records.ts';
import type { Island } from '../scene/islands.ts';
import type { Picture } from '../scene/picture.ts';
import type { Dot, Guide } from '../scene/scene.ts';
import type { Camera } from './camera.ts';
import type { LabelText } from './label-sprites.ts';
import type { Palette } from './palette.ts';
import { FAR_ZOOM } from './shapes.ts';

export type Side = readonly [across: number, down: number];

export interface LabelCandidate {
  at: Point;
  labelText: LabelText;
  /** The sides of its anchor on which the label may go, best first. */
  sides: Side[];
  dot?: Dot;
  island?: Island;
}

const [ON, BELOW, ABOVE, RIGHT, LEFT] = [
  [0, 0],
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
] as const;
const AROUND = [BELOW, RIGHT, LEFT, ABOVE];
/** Once an island is this many pixels across, its nodes are labelled in place of its name. */
const NAMED_UP_TO = 400;
/** This radius lies just outside an episode's ring of quotes. */
const BEYOND_QUOTES = 34;

const outwards = (from: Point, to: Point): Side[] =>
  AROUND.toSorted((a, b) => (b[0] - a[0]) * (to.x - from.x) * 2 + (b[1] - a[1]) * (to.y - from.y));

function zoomNeeded({ kind, degree }: Dot): number {
  if (isPart({ kind })) return kind === 'insight' ? 3 : 7;
  if (kind === 'episode') return 0.55;
  return degree > 2 || kind === 'show' ? 0 : degree === 2 ? 0.45 : 0.8;
}

function ofDot(dot: Dot, { scene, subject, parts }: Picture, k: number, palette: Palette): LabelCandidate {
  const isMain = dot === subject || dot.kind === 'show';
  const isSentence = dot.kind === 'episode' || isPart(dot);
  const labelText = {
    text: (dot.kind === 'quote' ? `“${dot.label}”` : dot.label).replaceAll('\n', ' '),
    size: isMain && !isSentence ? 13 : isPart(dot) || k < FAR_ZOOM ? 11 : 12,
    weight: isMain ? 700 : dot.kind === 'episode' ? 600 : 450,
    colour: isMain || isSentence ? palette.text : palette.kinds[dot.kind],
    width: isSentence && !scene.isRound ? 126 : 114,
    lines: isPart(dot) && k > 3 ? 3 : 2,
  };
  const episode = isPart(dot) && parts.get(dot);
  if (episode) {
    const beyond = polar(episode, BEYOND_QUOTES, Math.atan2(dot.y - episode.y, dot.x - episode.x));
    const at = k < 6 && dot !== subject && !scene.filters.hiddenKinds.includes('quote') ? beyond : dot;
    return { at, dot, labelText, sides: outwards(episode, dot).slice(0, dot === subject ? 4 : 2) };
  }
  const isOnRing = (dot.x !== 0 || dot.y !== 0) && scene.isRound;
  return {
    at: dot,
    dot,
    labelText,
    sides: isOnRing ? [dot.x > 0 ? RIGHT : LEFT, ...outwards({ x: 0, y: 0 }, dot)] : AROUND,
  };
}

function ofGuide(guide: Guide, { x, width, k }: Camera, palette: Palette): LabelCandidate {
  const labelText = { text: guide.label, size: 12, weight: 700, colour: palette.muted, width: 200, lines: 1 };
  if ('radius' in guide) return { at: { x: 0, y: -guide.radius }, labelText, sides: [ON, ABOVE] };
  // The label stays at the screen's edge while its band scrolls sideways.
  return { at: { x: Math.max(guide.left, x - (width / 2 - 8) / k), y: guide.y }, labelText, sides: [[1, 1]] };
}

const pixelsAcross = ({ bounds }: Island, k: number): number => (bounds.right - bounds.left) * k;

function ofIsland(island: Island, k: number, colour: string): LabelCandidate {
  const across = pixelsAcross(island, k);
  const [size, width] = across > 200 ? [15, 190] : across > 100 ? [13, 150] : [11, 110];
  const labelText = {
    text: island.name.replace(' · ', '\n'),
    size,
    weight: 750,
    colour,
    width,
    lines: 3,
    hasBackground: true,
  };
  return { at: island, island, labelText, sides: [ON, ...AROUND] };
}

export function* labelCandidates(
  picture: Picture,
  live: Dot[],
  camera: Camera,
  palette: Palette,
): Generator<LabelCandidate> {
  const { scene, highlighted, subject, parts } = picture;
  const { k } = camera;
  if (subject) yield ofDot(subject, picture, k, palette);
  for (const guide of scene.guides) if (guide.label) yield ofGuide(guide, camera, palette);
  // An episode's topics are labelled before its insights, since they are short and need no truncating.
  const isPassedOver = (dot: Dot): boolean =>
    dot === subject ||
    !highlighted.has(dot) ||
    (dot.kind === 'quote' && subject?.kind === 'episode' && k < 7 && parts.has(dot));
  for (const dot of live) if (!isPassedOver(dot) && !parts.has(dot)) yield ofDot(dot, picture, k, palette);
  for (const dot of parts.keys()) if (!isPassedOver(dot)) yield ofDot(dot, picture, k, palette);

  const named = scene.islands.filter(
    (island) => island.name && scene.islands.length > 1 && k < 0.8 && pixelsAcross(island, k) < NAMED_UP_TO,
  );
  for (const island of named)
    yield ofIsland(island, k, highlighted.size > 0 ? palette.muted : palette.shade(island.cluster, 'ink'));
  if (highlighted.size > 0) return;

  // A small island has room for its own name and no other.
  const quiet = new Set(named.filter((island) => pixelsAcross(island, k) < 190).map(({ cluster }) => cluster));
  const said = new Set(
    [UNNAMED_SHOW, ...named.flatMap(({ name }) => name.split(' · '))].map((name) => name.toLowerCase()),
  );
  const isSparse = scene.dots.length <= 80 || scene.edges.length === 0;
  for (const dot of live) {
    if (dot === subject || (named.length > 0 && said.has(dot.label.toLowerCase()))) continue;
    if (quiet.has(dot.cluster) && scene.edges.length > 0) continue;
    if (k >= zoomNeeded(dot) || (parts.has(dot) ? scene.dots.length === 0 : isSparse))
      yield ofDot(dot, picture, k, palette);
  }
}
