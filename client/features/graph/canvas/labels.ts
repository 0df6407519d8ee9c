// Where names go. Labels are chosen a few times a second; since zooming out brings them closer in
// between, every frame checks again, and so no frame shows two that overlap.
import { boundsOf, covers, overlap, type Bounds } from '../scene/bounds.ts';
import type { Picture } from '../scene/picture.ts';
import type { Dot } from '../scene/scene.ts';
import { toScreen, type Camera, type Size } from './camera.ts';
import { labelCandidates, type LabelCandidate, type Side } from './label-candidates.ts';
import type { Lettering } from './lettering.ts';
import type { Palette } from './palette.ts';
import { FAR, radiusAt } from './shapes.ts';

export interface Label<Plate extends Size = Size> extends LabelCandidate {
  plate: Plate;
  side: Side;
}

const PIXELS_A_LABEL = 8500;
const MOST_TRIED = 110;

function boxOf({ at, dot, plate, side }: Label, camera: Camera): Bounds {
  const { x, y } = toScreen(camera, at);
  const gap = dot ? radiusAt(dot.size, camera.k) + 1 : 0;
  const left = x + side[0] * (gap + plate.width / 2) - plate.width / 2;
  const top = y + side[1] * (gap + plate.height / 2) - plate.height / 2;
  return { left, top, right: left + plate.width, bottom: top + plate.height };
}

interface Labelling<Plate> {
  picture: Picture;
  live: Dot[];
  camera: Camera;
  palette: Palette;
  plateOf: (lettering: Lettering) => Plate | undefined;
  /** The controls that lie over the map, in pixels. */
  covered: Bounds[];
  before: Label[];
}

export function placeLabels<Plate extends Size>(labelling: Labelling<Plate>): Label<Plate>[] {
  const { picture, live, camera, palette, plateOf, covered, before } = labelling;
  const screen = { left: 0, top: 0, right: camera.width, bottom: camera.height };
  const sidesBefore = new Map(before.map(({ dot, side }) => [dot, side]));
  const markOf = (dot: Dot): Bounds => boundsOf([toScreen(camera, dot)], radiusAt(dot.size, camera.k) - 1);
  const stands = (dot: Dot): boolean =>
    picture.lit.size > 0 ? picture.lit.has(dot) : radiusAt(dot.size, camera.k) >= 3.5;
  const marks = live.filter(stands).map(markOf);
  const taken = [...covered];
  const labels: Label<Plate>[] = [];
  const most = (camera.width * camera.height) / PIXELS_A_LABEL + picture.scene.islands.length * Number(camera.k < FAR);
  let tried = 0;
  for (const candidate of labelCandidates(picture, live, camera, palette)) {
    if (labels.length >= Math.max(20, most) || tried > MOST_TRIED + most) break;
    if (!covers(screen, boundsOf([toScreen(camera, candidate.at)]))) continue;
    tried++;
    const plate = plateOf(candidate.lettering);
    if (!plate) continue;
    const earlier = candidate.dot && sidesBefore.get(candidate.dot);
    const options = [...(earlier ? [earlier] : []), ...candidate.sides].map((side) => ({ ...candidate, plate, side }));
    const fits = (label: Label, avoid: Bounds[]): boolean => {
      const box = boxOf(label, camera);
      return (
        covers(screen, box) && !taken.some((other) => overlap(box, other)) && !avoid.some((mark) => overlap(box, mark))
      );
    };
    // What matters most may lie over a node rather than go unnamed.
    const insists =
      !candidate.dot ||
      candidate.dot === picture.subject ||
      ['episode', 'insight'].includes(candidate.dot.kind) ||
      picture.found?.includes(candidate.dot);
    const label =
      (candidate.dot && options.find((option) => fits(option, marks))) ??
      (insists && options.find((option) => fits(option, [])));
    if (!label) continue;
    labels.push(label);
    taken.push(boxOf(label, camera));
    if (candidate.dot) taken.push(markOf(candidate.dot));
  }
  return labels;
}

/** The labels that do not overlap under this camera, each with its box. */
export function clearLabels<Each extends Label>(labels: Each[], camera: Camera): [Each, Bounds][] {
  const clear: [Each, Bounds][] = [];
  for (const label of labels) {
    const box = boxOf(label, camera);
    if (!clear.some(([, other]) => overlap(box, other))) clear.push([label, box]);
  }
  return clear;
}
