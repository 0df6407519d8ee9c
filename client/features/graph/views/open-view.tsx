// Opens a `?view=` or `?group=` link: restores the saved state, then replaces the URL with the view's own lens.
import { BookmarkX, X } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { paths } from '../../../../shared/platform/paths.ts';
import { useChangeQuery } from '../../../common/navigation/subject.ts';
import { Chip, IconButton } from '../../../common/ui/controls.tsx';
import { Screen } from '../../../common/ui/screen.tsx';
import { Empty, Loading } from '../../../common/ui/states.tsx';
import { restoreView, type GraphState } from '../exploring.ts';
import { useSavedViews } from './saved-views.ts';

export function OpenView({
  id,
  groupId,
  graphState,
}: {
  id: string | null;
  groupId: string | null;
  graphState: GraphState;
}): ReactNode {
  const views = useSavedViews();
  const view = views?.find((each) => (id ? each.id === id : each.group?.id === groupId));
  const navigate = useNavigate();
  useEffect(() => {
    if (!view) return;
    restoreView(graphState, view.state);
    const given = Object.entries({ ...view.state.lens, opened: view.id }).filter(([, value]) => value);
    void navigate({ search: new URLSearchParams(given).toString() }, { replace: true });
  }, [view, graphState, navigate]);
  const wholeGraph = (
    <Link className="button" to={paths.graph()} replace>
      Open the graph
    </Link>
  );
  return (
    <Screen title="Graph">
      {views && !view ? (
        <Empty
          icon={BookmarkX}
          title={id ? 'This view is not here' : 'This group of views is not here'}
          action={wholeGraph}
        >
          It was deleted, or has not reached this device yet.
        </Empty>
      ) : (
        <Loading />
      )}
    </Screen>
  );
}

/** Names the view that was opened, beside the others of its group. */
export function OpenedView({ id }: { id: string }): ReactNode {
  const views = useSavedViews();
  const navigate = useNavigate();
  const changeQuery = useChangeQuery();
  const opened = views?.find((view) => view.id === id);
  if (!views || !opened) return null;
  const { group } = opened;
  return (
    <div className="graph-bar row" role="group" aria-label={group?.name ?? 'Saved view'}>
      <div className="graph-strip grow">
        <b className="small one-line">{group?.name ?? 'Saved view'}</b>
        {views
          .filter((view) => (group ? view.group?.id === group.id : view === opened))
          .map((view) => (
            <Chip key={view.id} pressed={view === opened} onClick={() => void navigate(paths.graph({ view: view.id }))}>
              {view.name}
            </Chip>
          ))}
      </div>
      <IconButton icon={X} label="Hide the saved views" onClick={() => changeQuery({ opened: null })} />
    </div>
  );
}
