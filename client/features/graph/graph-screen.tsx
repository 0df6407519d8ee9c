import { Bookmark, FolderOpen, RefreshCw, Waypoints } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link, useNavigate, useSearchParams } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { api } from '../../common/device/api.ts';
import { useIsOperator } from '../../common/device/hooks.ts';
import { sync } from '../../common/device/sync.ts';
import { Screen } from '../../common/ui/screen.tsx';
import { Empty, Loading } from '../../common/ui/states.tsx';
import { toast, toastFailure } from '../../common/ui/toast.ts';
import { Explorer } from './explorer.tsx';
import { newGraphState, useExploring } from './exploring.ts';
import type { Source } from './sources/source.ts';
import { useCorpus } from './sources/use-corpus.ts';
import { OpenedView, OpenView } from './views/open-view.tsx';
import { ViewsSheet } from './views/views-sheet.tsx';

const graphState = newGraphState('subject');

async function redraw(): Promise<void> {
  if (!confirm('Lay the map out anew? Clusters are found again, and everything moves, on every device.')) return;
  toast('Laying the map out…');
  await api('POST /api/graph/layout', { timeoutMs: 600_000 });
  await sync();
  toast('The map is laid out anew');
}

function CorpusGraph({ source, openedView }: { source: Source; openedView: string | null }): ReactNode {
  const exploring = useExploring(source, graphState);
  const [showsViews, setShowsViews] = useState(false);
  const navigate = useNavigate();
  const menu = [
    { icon: Bookmark, label: 'Saved views', hint: 'Come back to a view, or share it', run: () => setShowsViews(true) },
    {
      icon: FolderOpen,
      label: 'Open files',
      hint: 'Look at gi.json and kg.json files, or an export',
      run: () => void navigate(paths.files()),
    },
  ];
  const layOutAnew = {
    icon: RefreshCw,
    label: 'Lay out anew',
    hint: 'Regroups a map that has grown a lot',
    run: () => void redraw().catch(toastFailure),
  };
  return (
    <>
      <Explorer
        exploring={exploring}
        title="Graph"
        menu={useIsOperator() ? [...menu, layOutAnew] : menu}
        above={openedView && <OpenedView id={openedView} />}
      />
      {showsViews && <ViewsSheet snapshot={exploring.snapshot} onClose={() => setShowsViews(false)} />}
    </>
  );
}

function NoGraph(): ReactNode {
  const actions = (
    <div className="row">
      {useIsOperator() && (
        <Link className="button primary" to={paths.add()}>
          Add a show
        </Link>
      )}
      <Link className="button" to={paths.files()}>
        Open files
      </Link>
    </div>
  );
  return (
    <Empty icon={Waypoints} title="Nothing on the map yet" action={actions}>
      Each episode appears here with its topics, people and insights, next to the episodes that it has most in common
      with.
    </Empty>
  );
}

export default function GraphScreen(): ReactNode {
  const source = useCorpus();
  const [query] = useSearchParams();
  const [view, group] = [query.get('view'), query.get('group')];
  if (view || group) return <OpenView id={view} groupId={group} graphState={graphState} />;
  if (source?.overview.nodes.length) return <CorpusGraph source={source} openedView={query.get('opened')} />;
  return <Screen title="Graph">{source ? <NoGraph /> : <Loading>Drawing the map…</Loading>}</Screen>;
}
