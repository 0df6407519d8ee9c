// Places labels so that none overlap. Labels are chosen a few times a second. Zooming out brings them closer in
// between, so every frame checks for overlaps again.
import { boundsOf, covers, overlap, type Bounds } from '../scene/bounds.ts';
import type { Picture } from '../scene/picture.ts';
import type { Dot } from '../scene/scene.ts';
import { toScreen, type Camera, type Size } from './camera.ts';
import { labelCandidates, type LabelCandidate, type Side } from './label-candidates.ts';
import type { LabelText } from './label-sprites.ts';
import type { Palette } from './palette.ts';
import { FAR_ZOOM, radiusAt } from './shapes.ts';

export interface Label<Sprite extends Size = Size> extends LabelCandidate {
  sprite: Sprite;
  side: Side;
}

const PIXELS_PER_LABEL = 8500;
const MOST_TRIED = 110;

function boxOf({ at, dot, sprite, side }: Label, camera: Camera): Bounds {
  const { x, y } = toScreen(camera, at);
  const gap = dot ? radiusAt(dot.size, camera.k) + 1 : 0;
  const left = x + side[0] * (gap + sprite.width / 2) - sprite.width / 2;
  const top = y + side[1] * (gap + sprite.height / 2) - sprite.height / 2;
  return { left, top, right: left + sprite.width, bottom: top + sprite.height };
}

interface Labelling<Sprite> {
  picture: Picture;
  live: Dot[];
  camera: Camera;
  palette: Palette;
  spriteOf: (labelText: LabelText) => Sprite | undefined;
  /** The controls that lie over the map, in pixels. */
  covered: Bounds[];
  before: Label[];
}

export function placeLabels<Sprite extends Size>(labelling: Labelling<Sprite>): Label<Sprite>[] {
  const { picture, live, camera, palette, spriteOf, covered, before } = labelling;
  const screen = { left: 0, top: 0, right: camera.width, bottom: camera.height };
  const sidesBefore = new Map(before.map(({ dot, side }) => [dot, side]));
  const markOf = (dot: Dot): Bounds => boundsOf([toScreen(camera, dot)], radiusAt(dot.size, camera.k) - 1);
  const isProminent = (dot: Dot): boolean =>
    picture.highlighted.size > 0 ? picture.highlighted.has(dot) : radiusAt(dot.size, camera.k) >= 3.5;
  const marks = live.filter(isProminent).map(markOf);
  const taken = [...covered];
  const labels: Label<Sprite>[] = [];
  const most =
    (camera.width * camera.height) / PIXELS_PER_LABEL + picture.scene.islands.length * Number(camera.k < FAR_ZOOM);
  let tried = 0;
  for (const candidate of labelCandidates(picture, live, camera, palette)) {
    if (labels.length >= Math.max(20, most) || tried > MOST_TRIED + most) break;
    if (!covers(screen, boundsOf([toScreen(camera, candidate.at)]))) continue;
    tried++;
    const sprite = spriteOf(candidate.labelText);
    if (!sprite) continue;
    const earlier = candidate.dot && sidesBefore.get(candidate.dot);
    const options = [...(earlier ? [earlier] : []), ...candidate.sides].map((side) => ({ ...candidate, sprite, side }));
    const fits = (label: Label, avoid: Bounds[]): boolean => {
      const box = boxOf(label, camera);
      return (
        covers(screen, box) && !taken.some((other) => overlap(box, other)) && !avoid.some((mark) => overlap(box, mark))
      );
    };
    // An important label may cover a node if there is no other room for it.
    const mayCoverNodes =
      !candidate.dot ||
      candidate.dot === picture.subject ||
      ['episode', 'insight'].includes(candidate.dot.kind) ||
      picture.found?.includes(candidate.dot);
    const label =
      (candidate.dot && options.find((option) => fits(option, marks))) ??
      (mayCoverNodes && options.find((option) => fits(option, [])));
    if (!label) continue;
    labels.push(label);
    taken.push(boxOf(label, camera));
    if (candidate.dot) taken.push(markOf(candidate.dot));
  }
  return labels;
}

/** The labels that do not overlap under this camera, each with its box. */
export function visibleLabels<Each extends Label>(labels: Each[], camera: Camera): [Each, Bounds][] {
  const clear: [Each, Bounds][] = [];
  for (const label of labels) {
    const box = boxOf(label, camera);
    if (!clear.some(([, other]) => overlap(box, other))) clear.push([label, box]);
  }
  return clear;
}
