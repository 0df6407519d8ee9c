import { useMutation, useQuery } from '@tanstack/react-query';
import { CloudUpload } from 'lucide-react';
import type { ReactNode } from 'react';
import type { BackupStatus } from '../../../shared/contract/backup.ts';
import { ago, duration } from '../../../shared/platform/text/format.ts';
import { api } from '../../common/device/api.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Badge, Failure, Loading } from '../../common/ui/states.tsx';

function LastBackup({ last, succeededAt }: BackupStatus): ReactNode {
  if (!last) return <strong>No backup yet</strong>;
  return (
    <div className="column tight">
      <div className="row apart">
        <strong>Last backup {ago(last.at)}</strong>
        <Badge tone={last.ok ? 'good' : 'bad'}>{last.ok ? 'Saved' : 'Failed'}</Badge>
      </div>
      <p className="small">
        {last.summary}
        {!last.ok && succeededAt && ` The last good one was ${ago(succeededAt)}.`}
      </p>
    </div>
  );
}

function scheduleOf({ repo, nextAt }: BackupStatus, now: number): string {
  if (!nextAt) return `Backups go to ${repo} when you ask.`;
  const seconds = (Date.parse(nextAt) - now) / 1000;
  return `The next goes to ${repo} ${seconds < 60 ? 'in a moment' : `in ${duration(seconds)}`}.`;
}

export function Backups(): ReactNode {
  const { data, dataUpdatedAt, error, refetch } = useQuery({
    ...relayQuery('GET /api/backup'),
    refetchInterval: ({ state }) => (state.data?.running ? 1000 : 30_000),
  });
  const start = useMutation({ mutationFn: () => api('POST /api/backup'), onSuccess: () => refetch() });
  const busy = start.isPending || data?.running;
  return (
    <Section title="Backups">
      <Failure error={error} retry={refetch} />
      {!data && !error && <Loading />}
      {data && (
        <div className="card column">
          <LastBackup {...data} />
          {data.repo ? (
            <>
              <p className="muted small">{scheduleOf(data, dataUpdatedAt)}</p>
              <Failure error={start.error} />
              <div className="row wrap">
                <Button kind="primary" icon={CloudUpload} busy={busy} onClick={() => start.mutate()}>
                  {busy ? 'Backing up…' : 'Back up now'}
                </Button>
                {data.last?.link && (
                  <a className="button" href={data.last.link} target="_blank" rel="noreferrer">
                    See on GitHub
                  </a>
                )}
              </div>
            </>
          ) : (
            <p className="muted small">
              For a daily backup, set <code>EARSHOT_BACKUP_REPO</code> on the relay to a private GitHub repository. For
              a file, run <code>earshot backup --out FILE</code> there.
            </p>
          )}
        </div>
      )}
    </Section>
  );
}
