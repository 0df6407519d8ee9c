import { useMutation, useQuery } from '@tanstack/react-query';
import { Archive, Rocket, RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { WorkflowRun } from '../../../shared/contract/hosting.ts';
import { ago } from '../../../shared/platform/text/format.ts';
import { api } from '../../common/device/api.ts';
import { listQuery } from '../../common/device/queries.ts';
import { Button, IconButton } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Badge, Failure, Loading, type Tone } from '../../common/ui/states.tsx';
import { toast } from '../../common/ui/toast.ts';
import './hosting.css';

const STATES: Record<WorkflowRun['state'], [words: string, tone: Tone]> = {
  running: ['Running', 'accent'],
  succeeded: ['Passed', 'good'],
  failed: ['Failed', 'bad'],
  cancelled: ['Cancelled', 'plain'],
  skipped: ['Skipped', 'plain'],
};

export function Workflows({ repo }: { repo: string }): ReactNode {
  const runs = useQuery({
    ...listQuery('GET /api/hosting/runs'),
    refetchInterval: 10_000,
  });
  const start = useMutation({
    mutationFn: (what: 'deploy' | 'backup' | number) =>
      typeof what === 'number'
        ? api('POST /api/hosting/runs/:id/rerun', { params: { id: what } })
        : api('POST /api/hosting/runs', { body: { workflow: what } }),
    onSuccess: () => {
      toast('Started on GitHub');
      return runs.refetch();
    },
  });
  const isStarting = (what: string): boolean => start.isPending && start.variables === what;
  const askToDeploy = (): void => {
    if (confirm('Deploy now? The codespace is rebuilt, and is away for a few minutes.')) start.mutate('deploy');
  };
  return (
    <Section title="Workflows">
      <div className="row wrap">
        <Button icon={Rocket} busy={isStarting('deploy')} onClick={askToDeploy}>
          Deploy
        </Button>
        <Button icon={Archive} busy={isStarting('backup')} onClick={() => start.mutate('backup')}>
          Run the backup
        </Button>
      </div>
      <Failure error={start.error} />
      <Failure error={runs.error} retry={runs.refetch} />
      {runs.isPending && <Loading />}
      {runs.data?.length === 0 && <p className="card muted">No workflow has run in {repo} yet.</p>}
      <ul className="list">
        {runs.data?.map(({ id, workflow, title, branch, state, url, at }) => (
          <li key={id} className="item">
            <a className="grow hosting-link" href={url} target="_blank" rel="noreferrer">
              <strong className="one-line">{title || workflow}</strong>
              <span className="muted small one-line">
                {[title !== workflow && workflow, branch, ago(at)].filter(Boolean).join(' · ')}
              </span>
            </a>
            {(state === 'failed' || state === 'cancelled') && (
              <IconButton
                icon={RotateCw}
                label={`Run again: ${title || workflow}`}
                disabled={start.isPending}
                onClick={() => start.mutate(id)}
              />
            )}
            <Badge tone={STATES[state][1]}>{STATES[state][0]}</Badge>
          </li>
        ))}
      </ul>
    </Section>
  );
}
