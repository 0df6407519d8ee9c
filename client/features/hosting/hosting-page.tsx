import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { relayQuery } from '../../common/device/queries.ts';
import { Copyable } from '../../common/ui/copy.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Failure, Loading } from '../../common/ui/states.tsx';
import { Backups } from './backups.tsx';
import { Checkup } from './checkup.tsx';
import { Codespace } from './codespace.tsx';
import { Workflows } from './workflows.tsx';

export default function HostingPage(): ReactNode {
  const { data, error, refetch } = useQuery(relayQuery('GET /api/hosting'));
  if (!data) return error ? <Failure error={error} retry={refetch} /> : <Loading />;
  return (
    <>
      <Section title="This relay">
        <div className="card column">
          <Copyable text={data.publicUrl} label="the address" />
          <p className="muted small">
            Earshot {data.version}.
            {data.inCodespace &&
              ' It runs in a codespace, which falls asleep when idle. No alerts are sent while it sleeps.'}
          </p>
          <Checkup />
        </div>
      </Section>
      <Backups />
      {data.codespace && <Codespace />}
      {data.repo ? (
        <Workflows repo={data.repo} />
      ) : (
        <Section title="GitHub">
          <p className="card muted">
            To deploy and run workflows from here, set <code>EARSHOT_GITHUB_REPO</code> and{' '}
            <code>EARSHOT_GITHUB_TOKEN</code> on the relay. Add <code>EARSHOT_CODESPACE</code> to wake and stop a
            codespace.
          </p>
        </Section>
      )}
    </>
  );
}
