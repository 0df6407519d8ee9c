import { useQuery } from '@tanstack/react-query';
import { Fragment, type ReactNode } from 'react';
import type { StackStatus } from '../../../shared/contract/stack.ts';
import { useFact } from '../../common/device/hooks.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Failure, Loading } from '../../common/ui/states.tsx';
import { BuiltIn } from './built-in.tsx';
import { Abilities, CorpusPath, StatusCard, Webhook } from './connection.tsx';
import { IndexSection, StuckJobs } from './maintenance.tsx';
import { MirrorSection } from './mirror-section.tsx';
import { ConfigSection } from './operator-config.tsx';
import { SavedFeeds } from './saved-feeds.tsx';
import { SchedulesSection } from './schedules.tsx';
import './stack.css';

function RemoteStack({ status }: { status: StackStatus }): ReactNode {
  const details = useQuery(relayQuery('GET /api/remote'));
  const { data } = details;
  const isUp = data && !status.problem;
  return (
    <>
      <StatusCard status={status} url={data?.url} check={details.refetch} checking={details.isFetching} />
      {details.isPending && <Loading>Asking the stack…</Loading>}
      <Failure error={details.error} retry={details.refetch} />
      {isUp && (
        // Each part belongs to one corpus, so another path starts them afresh.
        <Fragment key={data.path}>
          <Abilities abilities={{ ...data.abilities, search: { is: status.can.semanticSearch, flags: [] } }} />
          {data.abilities.feeds.is && <SavedFeeds canRun={data.abilities.jobs.is} />}
          {data.abilities.config.is && <ConfigSection />}
          {data.abilities.jobs.is && <SchedulesSection canEdit={data.abilities.config.is} />}
          <IndexSection />
          {data.abilities.jobs.is && <StuckJobs />}
        </Fragment>
      )}
      {data && (
        <>
          <MirrorSection />
          <Webhook webhook={data.webhook} />
          <CorpusPath path={data.path} />
        </>
      )}
    </>
  );
}

export default function StackPage(): ReactNode {
  const status = useFact('stack');
  if (!status) return <Loading />;
  return status.can.proxy ? <RemoteStack status={status} /> : <BuiltIn status={status} />;
}
