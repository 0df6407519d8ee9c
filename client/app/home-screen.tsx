import { Podcast } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../../shared/platform/paths.ts';
import { db, readLocal } from '../common/device/database.ts';
import { useIsOperator } from '../common/device/hooks.ts';
import { useLiveQuery } from '../common/device/live-query.ts';
import { Screen } from '../common/ui/screen.tsx';
import { Empty, Loading } from '../common/ui/states.tsx';
import { InstallHint } from '../features/access/install-hint.tsx';
import { StatusGlance } from '../features/alerts/status-glance.tsx';
import { Digest } from '../features/digest/digest.tsx';
import { SampleOffer } from '../features/jobs/sample-offer.tsx';
import { PasteBox } from '../features/subscriptions/paste-box.tsx';
import { WaitingActions } from './waiting-actions.tsx';

async function libraryState(): Promise<'filled' | 'empty' | 'unknown'> {
  if ((await db.cards.limit(1).primaryKeys()).length > 0) return 'filled';
  return (await readLocal('position'))?.syncedAt ? 'empty' : 'unknown';
}

function NoEpisodes(): ReactNode {
  const isOperator = useIsOperator();
  const job = useLiveQuery(async () => {
    const open = await db.jobs.where('state').anyOf('queued', 'running').toArray();
    return open.find(({ listening }) => !listening) ?? null;
  });
  if (job === undefined) return null;
  if (job) {
    const follow = (
      <Link className="button" to={paths.job(job.id)}>
        See how it goes
      </Link>
    );
    return (
      <Empty icon={Podcast} title="The first episodes are on their way" action={follow}>
        They appear here once they are read. You can close this app meanwhile.
      </Empty>
    );
  }
  return (
    <Empty icon={Podcast} title="No episodes yet" action={isOperator && <SampleOffer />}>
      {isOperator
        ? 'Paste a podcast’s link above. Earshot reads its episodes and maps their ideas, quotes and people.'
        : 'They appear here once whoever runs this relay adds a show.'}
    </Empty>
  );
}

export function HomeScreen(): ReactNode {
  const isOperator = useIsOperator();
  const library = useLiveQuery(libraryState);
  return (
    <Screen title="Home">
      <StatusGlance />
      {isOperator && <PasteBox />}
      <WaitingActions />
      <InstallHint />
      {library === 'filled' && <Digest />}
      {library === 'unknown' && <Loading>Fetching your library…</Loading>}
      {library === 'empty' && <NoEpisodes />}
    </Screen>
  );
}
