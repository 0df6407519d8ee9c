import { useMutation, useQuery } from '@tanstack/react-query';
import { Moon, Power } from 'lucide-react';
import type { ReactNode } from 'react';
import { ago } from '../../../shared/platform/text/format.ts';
import { api } from '../../common/device/api.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Badge, Failure, Loading, type Tone } from '../../common/ui/states.tsx';

const STATES: Record<string, [words: string, tone: Tone]> = {
  Available: ['Awake', 'good'],
  Shutdown: ['Asleep', 'plain'],
  Starting: ['Waking', 'accent'],
  ShuttingDown: ['Stopping', 'accent'],
  Failed: ['Failed', 'bad'],
  Unavailable: ['Unavailable', 'warn'],
};
const AT_REST = ['Available', 'Shutdown', 'Failed'];

export function Codespace(): ReactNode {
  const change = useMutation({
    mutationFn: (verb: 'wake' | 'stop') => api(`POST /api/hosting/codespace/${verb}`),
    onSuccess: (): Promise<unknown> => refetch(),
  });
  const { data, error, refetch } = useQuery({
    ...relayQuery('GET /api/hosting/codespace'),
    refetchInterval: ({ state }) => (state.data && !AT_REST.includes(state.data.state) ? 2000 : 15_000),
  });
  const askToStop = (): void => {
    if (confirm('Stop the codespace? Its jobs pause, and it sends no alerts until it is woken.')) change.mutate('stop');
  };
  const [words, tone] = STATES[data?.state ?? ''] ?? [data?.state, 'accent'];
  return (
    <Section title="Codespace">
      <Failure error={error} retry={refetch} />
      {!data && !error && <Loading />}
      {data && (
        <div className="card column">
          <div className="row apart">
            <div className="grow">
              <strong>{data.name}</strong>
              {data.lastUsedAt && <p className="muted small">Last used {ago(data.lastUsedAt)}</p>}
            </div>
            <Badge tone={tone}>{words}</Badge>
          </div>
          <Failure error={change.error} />
          <div className="row wrap">
            {data.state === 'Shutdown' && (
              <Button kind="primary" icon={Power} busy={change.isPending} onClick={() => change.mutate('wake')}>
                Wake
              </Button>
            )}
            {data.state === 'Available' && (
              <>
                <Button icon={Moon} busy={change.isPending} onClick={askToStop}>
                  Stop
                </Button>
                <a className="button" href={data.appUrl} target="_blank" rel="noreferrer">
                  Open its app
                </a>
              </>
            )}
            <a className="button" href={data.editorUrl} target="_blank" rel="noreferrer">
              Editor
            </a>
          </div>
        </div>
      )}
    </Section>
  );
}
