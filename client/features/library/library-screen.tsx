import './library.css';
import { Library } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { useAllCards } from '../../common/device/cards.ts';
import { useIsOnline, useIsOperator, useSyncPosition } from '../../common/device/hooks.ts';
import { useChangeQuery } from '../../common/navigation/subject.ts';
import { Segments } from '../../common/ui/controls.tsx';
import { Screen } from '../../common/ui/screen.tsx';
import { Empty, Loading } from '../../common/ui/states.tsx';
import { EpisodesPane } from './episodes-pane.tsx';
import { NotesPane } from './notes-pane.tsx';
import { ShowsPane } from './shows-pane.tsx';

const PANES = { episodes: 'Episodes', shows: 'Shows', notes: 'Notes' };

function NoEpisodes(): ReactNode {
  const isOperator = useIsOperator();
  const online = useIsOnline();
  const synced = useSyncPosition()?.syncedAt;
  if (!synced && online) return <Loading>Fetching your library…</Loading>;
  if (!synced) {
    return (
      <Empty icon={Library} title="Nothing on this device yet">
        Your library is copied here as soon as the relay can be reached.
      </Empty>
    );
  }
  const add = (
    <Link className="button primary" to={paths.add()}>
      Add a show
    </Link>
  );
  return (
    <Empty icon={Library} title="Your library is empty" action={isOperator && add}>
      {isOperator
        ? 'Add a show, and its episodes gather here, to read even with no connection.'
        : 'Episodes appear here once whoever runs this relay adds a show.'}
    </Empty>
  );
}

function Pane({ pane }: { pane: 'episodes' | 'shows' }): ReactNode {
  const cards = useAllCards();
  if (!cards) return <Loading />;
  if (cards.length === 0) return <NoEpisodes />;
  return pane === 'shows' ? <ShowsPane cards={cards} /> : <EpisodesPane cards={cards} />;
}

export default function LibraryScreen(): ReactNode {
  const asked = useSearchParams()[0].get('pane');
  const pane = asked === 'shows' || asked === 'notes' ? asked : 'episodes';
  const change = useChangeQuery();
  return (
    <Screen title="Library">
      <Segments
        label="Library"
        options={PANES}
        value={pane}
        onChange={(next) => change({ pane: next === 'episodes' ? null : next }, { replace: true })}
      />
      {pane === 'notes' ? <NotesPane /> : <Pane pane={pane} />}
    </Screen>
  );
}
