// The state of exploring one graph, and the picture that follows from it. The lens (the selected node, search or path)
// is in the URL, so Back undoes it. Filters and cameras are in a `GraphState`, so they outlast a visit to another tab.
import { useMemo, useState } from 'react';
import { useSearchParams } from 'react-router';
import type { Lens, ViewState } from '../../../shared/contract/graph.ts';
import { episodeIdOf } from '../../../shared/corpus/ids.ts';
import { useStore } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { createStore, type Store } from '../../common/device/store.ts';
import { useChangeQuery } from '../../common/navigation/subject.ts';
import type { CameraTarget } from './canvas/map-canvas.tsx';
import type { Bounds } from './scene/bounds.ts';
import { applyFilters, NO_FILTERS, oneHop, withParts } from './scene/filters.ts';
import { pictureOf, targetBoundsOf, unfold, type Picture } from './scene/picture.ts';
import { fan, radial } from './scene/radial.ts';
import { sceneOf } from './scene/scene.ts';
import { timeline } from './scene/timeline.ts';
import { NO_GRAPH, type Source } from './sources/source.ts';

type Settings = Pick<ViewState, 'filters' | 'arrangement' | 'centre'>;

export interface GraphState {
  settings: Store<Settings>;
  /** The last camera in each scene, and what it was aimed at. */
  frames: Map<string, { key: string; frame: Bounds | null }>;
  /** The parameter of the address that holds the subject. */
  subjectParam: string;
}

export function newGraphState(subjectParam: string): GraphState {
  return {
    settings: createStore<Settings>({ filters: NO_FILTERS, arrangement: 'force', centre: null }),
    frames: new Map(),
    subjectParam,
  };
}

export const NO_LENS = { subject: null, q: null, focus: null, like: null, from: null, to: null };

const targetKeyOf = ({ subject, q, like, from, to }: Lens): string =>
  JSON.stringify([subject, q, like, to && from, to]);

const sceneKeyOf = ({ arrangement, centre }: Settings, { focus }: Lens): string =>
  focus ? `focus ${focus}` : arrangement === 'radial' ? `radial ${centre}` : arrangement;

/** Restores a saved view except for its lens, which the caller puts in the URL. */
export function restoreView(graphState: GraphState, { lens, frame, ...settings }: ViewState): void {
  graphState.settings.set(settings);
  graphState.frames.set(sceneKeyOf(settings, lens), { key: targetKeyOf(lens), frame });
}

export interface Exploring {
  source: Source;
  settings: Settings;
  lens: Lens;
  picture: Picture;
  cameraTarget: CameraTarget;
  set: (changes: Partial<Settings>) => void;
  setLens: (changes: Partial<Record<keyof Lens, string | null>>) => void;
  /** Handles a tap on a node, wherever the node is shown. */
  pick: (id: string | null) => void;
  onRest: (frame: Bounds | null, episodesInReach: string[]) => void;
  snapshot: () => ViewState;
}

function useLens(subjectParam: string): Lens {
  const [query] = useSearchParams();
  const [subject, q, focus, like, from, to] = [subjectParam, 'q', 'focus', 'like', 'from', 'to'].map(
    (name) => query.get(name)?.trim().slice(0, 300) || undefined,
  );
  return useMemo(() => ({ subject, q, focus, like, from, to }), [subject, q, focus, like, from, to]);
}

function useWholeEpisodes({ unfold: load }: Source, ids: (string | undefined)[]): Source['overview'] {
  const wanted = JSON.stringify([...new Set(ids.flatMap((id) => episodeIdOf(id ?? '') ?? []))].sort());
  return useLiveQuery(
    () => (wanted === '[]' ? NO_GRAPH : load(JSON.parse(wanted) as string[])),
    [wanted, load],
    NO_GRAPH,
  );
}

export function useExploring(source: Source, graphState: GraphState): Exploring {
  const settings = useStore(graphState.settings);
  const { filters, arrangement, centre } = settings;
  const { overview, layout } = source;
  const lens = useLens(graphState.subjectParam);
  const { focus } = lens;
  const changeQuery = useChangeQuery();
  const [inReach, setInReach] = useState<string[]>([]);
  const focused = useWholeEpisodes(source, [focus]);
  const opened = useWholeEpisodes(source, [lens.subject, lens.from, lens.to, ...inReach]);

  const passing = useMemo(() => applyFilters(overview, filters), [overview, filters]);
  const scene = useMemo(() => {
    if (!focus) {
      const arranged =
        arrangement === 'radial' ? radial(passing, centre) : arrangement === 'timeline' ? timeline(passing) : null;
      return sceneOf(passing, filters, layout, arranged);
    }
    const near = oneHop(withParts(passing, focused, filters), focus, filters);
    return sceneOf(near, filters, layout, fan(near, focus));
  }, [passing, filters, layout, arrangement, centre, focus, focused]);
  const unfolded = useMemo(() => unfold(scene, opened), [scene, opened]);
  const picture = useMemo(() => pictureOf(unfolded, lens), [unfolded, lens]);

  const [key, sceneKey] = [targetKeyOf(lens), sceneKeyOf(settings, lens)];
  const setLens: Exploring['setLens'] = ({ subject, ...changes }) =>
    changeQuery(subject === undefined ? changes : { ...changes, [graphState.subjectParam]: subject });
  return {
    source,
    settings,
    lens,
    picture,
    cameraTarget: {
      key,
      sceneKey,
      bounds: targetBoundsOf(picture, lens),
      remembered: () => graphState.frames.get(sceneKey),
    },
    set: (changes) => graphState.settings.set({ ...graphState.settings.get(), ...changes }),
    setLens,
    pick: (id) =>
      setLens(id && lens.from && !lens.to ? { to: id === lens.from ? null : id, subject: null } : { subject: id }),
    onRest: (frame, ids) => {
      graphState.frames.set(sceneKey, { key, frame });
      setInReach((old) => (String(old) === String(ids) ? old : ids));
    },
    snapshot: () => ({ ...settings, lens, frame: graphState.frames.get(sceneKey)?.frame ?? null }),
  };
}
