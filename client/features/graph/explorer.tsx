// Shows one graph as a map or a list, with its sheets for finding, filtering and exporting.
import { Ellipsis, FilterX, List, Search, Share, SlidersHorizontal, Waypoints } from 'lucide-react';
import { lazy, Suspense, useState, type ReactNode } from 'react';
import { count } from '../../../shared/platform/text/format.ts';
import { useStore } from '../../common/device/hooks.ts';
import { preference } from '../../common/device/preference.ts';
import { Button, IconButton } from '../../common/ui/controls.tsx';
import { Screen } from '../../common/ui/screen.tsx';
import { Empty } from '../../common/ui/states.tsx';
import { MapCanvas } from './canvas/map-canvas.tsx';
import { NO_LENS, type Exploring } from './exploring.ts';
import './graph.css';
import { FilterSheet } from './panels/filter-sheet.tsx';
import { FindSheet } from './panels/find-sheet.tsx';
import { Legend } from './panels/legend.tsx';
import { LensBar, SubjectActions } from './panels/lens-bar.tsx';
import { MenuSheet, type MenuItem } from './panels/menu-sheet.tsx';
import { NodeList } from './panels/node-list.tsx';
import { filtersInUse, NO_FILTERS } from './scene/filters.ts';
import type { Picture } from './scene/picture.ts';
import { placedGraphOf } from './scene/export-view.ts';

const ExportSheet = lazy(() => import('../../common/exports/export-sheet.tsx'));
const asList = preference('graph-as-list', false);

function Exporting({ picture, ...rest }: { picture: Picture; viewOnly?: boolean; onClose: () => void }): ReactNode {
  // The view is captured once, so that an episode that arrives does not change what the user agreed to export.
  const [view] = useState(() => placedGraphOf(picture));
  return (
    <Suspense>
      <ExportSheet view={view} {...rest} />
    </Suspense>
  );
}

interface ExplorerProps {
  exploring: Exploring;
  title: string;
  back?: string;
  menu: MenuItem[];
  /** The graph comes from opened files, so it has no library behind it. */
  viewOnly?: boolean;
  above?: ReactNode;
  below?: ReactNode;
}

export function Explorer({ exploring, title, back, menu, viewOnly, above, below }: ExplorerProps): ReactNode {
  const { picture, settings, cameraTarget, pick, onRest } = exploring;
  const isList = useStore(asList);
  const [sheet, setSheet] = useState<'find' | 'filters' | 'menu' | 'export' | null>(null);
  const close = (): void => setSheet(null);
  const inUse = filtersInUse(settings.filters);
  const reset = (): void => {
    exploring.set({ filters: NO_FILTERS });
    exploring.setLens(NO_LENS);
  };

  const exportItem = {
    icon: Share,
    label: 'Export',
    hint: 'As a picture, a web page, JSON or GraphML',
    run: () => setSheet('export'),
  };
  const actions = (
    <>
      <IconButton icon={Search} label="Find in the graph" onClick={() => setSheet('find')} />
      <IconButton
        icon={isList ? Waypoints : List}
        label={isList ? 'Show as a map' : 'Show as a list'}
        onClick={() => asList.set(!isList)}
      />
      <IconButton icon={Ellipsis} label="Layout and more" onClick={() => setSheet('menu')} />
    </>
  );
  const tools = (
    <div className="graph-tools">
      <button type="button" className="map-over graph-pill" onClick={() => setSheet('filters')}>
        <SlidersHorizontal size={16} aria-hidden />
        <span className="unseen">Filters: </span>
        <span aria-live="polite">{count(picture.scene.total, 'node')}</span>
        {inUse > 0 && <span className="badge tone-accent">{count(inUse, 'filter')}</span>}
      </button>
      <SubjectActions exploring={exploring} />
    </div>
  );
  const nothing = picture.scene.total === 0 && (
    <div className="graph-nothing">
      <Empty
        icon={FilterX}
        title="Nothing passes these filters"
        action={<Button onClick={reset}>Show everything</Button>}
      />
    </div>
  );
  return (
    <Screen title={title} back={back} actions={actions} fill>
      <div className="graph">
        {above}
        <LensBar exploring={exploring} onFind={() => setSheet('find')} />
        {isList ? (
          <div className="graph-list">
            {tools}
            {nothing || <NodeList exploring={exploring} />}
          </div>
        ) : (
          <MapCanvas picture={picture} cameraTarget={cameraTarget} onPick={pick} onRest={onRest}>
            {nothing}
            {tools}
          </MapCanvas>
        )}
        <Legend exploring={exploring} />
        {below}
      </div>
      {sheet === 'find' && <FindSheet exploring={exploring} onClose={close} />}
      {sheet === 'filters' && <FilterSheet exploring={exploring} onClose={close} />}
      {sheet === 'menu' && <MenuSheet exploring={exploring} items={[exportItem, ...menu]} onClose={close} />}
      {sheet === 'export' && <Exporting picture={picture} viewOnly={viewOnly} onClose={close} />}
    </Screen>
  );
}
