import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { IndexState } from '../../../shared/contract/remote-stack.ts';
import { ago, count } from '../../../shared/platform/text/format.ts';
import { api } from '../../common/device/api.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Badge, Failure, Loading, Notice } from '../../common/ui/states.tsx';
import { toast } from '../../common/ui/toast.ts';

function IndexFacts({ index }: { index: IndexState }): ReactNode {
  const facts = [
    index.passages !== null && count(index.passages, 'passage'),
    index.builtAt && `built ${ago(index.builtAt)}`,
  ];
  if (index.isRebuilding) return <Loading>Building the index…</Loading>;
  if (!index.isBuilt) return <p>There is none yet. With one, search also finds what was said in other words.</p>;
  return (
    <div className="row apart wrap">
      <div className="stack-name">
        <strong>{facts.filter(Boolean).join(', ') || 'Built'}</strong>
        {index.model && <p className="muted small">{index.model}</p>}
      </div>
      <Badge tone={index.isBehind ? 'warn' : 'good'}>{index.isBehind ? 'Behind' : 'Up to date'}</Badge>
    </div>
  );
}

export function IndexSection(): ReactNode {
  const index = useQuery({
    ...relayQuery('GET /api/remote/index'),
    refetchInterval: ({ state }) => (state.data?.isRebuilding ? 3000 : false),
  });
  const rebuild = useMutation({
    mutationFn: (isFull: boolean) =>
      api('POST /api/stack/*route', { params: { route: 'index/rebuild' }, query: { rebuild: isFull } }),
    onSuccess: () => index.refetch(),
  });
  const { data } = index;
  return (
    <Section title="Search index">
      {index.isPending && <Loading />}
      <Failure error={index.error} retry={index.refetch} />
      {data && (
        <div className="card column">
          <IndexFacts index={data} />
          {data.lastError && <Notice tone="warn">The last build failed: {data.lastError}</Notice>}
          <Failure error={rebuild.error} />
          {!data.isRebuilding && (
            <div className="row wrap">
              <Button busy={rebuild.isPending} onClick={() => rebuild.mutate(false)}>
                {data.isBuilt ? 'Add new episodes' : 'Build the index'}
              </Button>
              {data.isBuilt && (
                <Button disabled={rebuild.isPending} onClick={() => rebuild.mutate(true)}>
                  Rebuild it all
                </Button>
              )}
            </div>
          )}
        </div>
      )}
    </Section>
  );
}

export function StuckJobs(): ReactNode {
  const reconcile = useMutation({
    mutationFn: () => api('POST /api/remote/reconcile'),
    onSuccess: ({ closed, waiting }) =>
      toast(
        closed + waiting === 0 ? 'No job was stuck.' : `Closed ${count(closed, 'dead job')}; ${waiting} in the queue.`,
      ),
  });
  return (
    <Section title="Stuck jobs">
      <div className="card column">
        <p>
          After a restart the stack can list a job that is no longer running. This closes such jobs and gets the queue
          moving.
        </p>
        <Failure error={reconcile.error} />
        <Button busy={reconcile.isPending} onClick={() => reconcile.mutate()}>
          Reconcile
        </Button>
      </div>
    </Section>
  );
}
