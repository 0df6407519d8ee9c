// The state of the index behind search by meaning. It is the stack's own, so this is the one part that needs the relay.
import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { IndexState } from '../../../shared/contract/remote-stack.ts';
import type { StackStatus } from '../../../shared/contract/stack.ts';
import { api } from '../../common/device/api.ts';
import { useIsOperator } from '../../common/device/hooks.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Failure, Loading, Notice, type Tone } from '../../common/ui/states.tsx';

function stateOf(stats: IndexState): [Tone, string] {
  if (stats.isRebuilding) return ['accent', 'The index is being rebuilt.'];
  if (stats.lastError) return ['bad', `The last rebuild failed: ${stats.lastError}`];
  if (!stats.isBuilt) return ['warn', 'The stack has no index yet, so search goes by words only.'];
  return stats.isBehind ? ['warn', 'The index lacks the latest changes.'] : ['good', 'The index is up to date.'];
}

function StackIndex(): ReactNode {
  const isOperator = useIsOperator();
  const stats = useQuery({
    ...relayQuery('GET /api/remote/index'),
    refetchInterval: ({ state }) => (state.data?.isRebuilding ? 2000 : false),
  });
  const rebuild = useMutation({
    mutationFn: () => api('POST /api/stack/*route', { params: { route: 'index/rebuild' } }),
    onSettled: () => stats.refetch(),
  });
  if (!stats.data) return stats.error ? <Failure error={stats.error} retry={stats.refetch} /> : <Loading />;
  const [tone, words] = stateOf(stats.data);
  const action = isOperator && (
    <Button busy={rebuild.isPending || stats.data.isRebuilding} onClick={() => rebuild.mutate()}>
      Rebuild
    </Button>
  );
  return (
    <>
      <Notice tone={tone} action={action}>
        {words}
      </Notice>
      <Failure error={rebuild.error} />
    </>
  );
}

export function SearchIndex({ stack: { can } }: { stack: StackStatus }): ReactNode {
  return (
    <Section title="Search index">
      {can.proxy ? (
        <StackIndex />
      ) : (
        <p className="card muted">
          Episodes are indexed as they arrive, so there is nothing to rebuild.{' '}
          {can.semanticSearch
            ? 'Search goes by words and by meaning.'
            : 'Search by meaning needs episodes that were read with an embeddings model.'}
        </p>
      )}
    </Section>
  );
}
