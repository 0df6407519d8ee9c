import { useMutation, useQuery } from '@tanstack/react-query';
import { RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { ago, count } from '../../../shared/platform/text/format.ts';
import { api } from '../../common/device/api.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';

const PASS_TIMEOUT_MS = 1_800_000;

export function MirrorSection(): ReactNode {
  const report = useQuery({
    ...relayQuery('GET /api/mirror'),
    refetchInterval: ({ state }) => (state.data?.waiting ? 1000 : 10_000),
  });
  const refresh = useMutation({
    mutationFn: () => api('POST /api/mirror', { body: { thorough: true }, timeoutMs: PASS_TIMEOUT_MS }),
    onSettled: () => report.refetch(),
  });
  const { data } = report;
  if (!data) return null;
  const checked = data.checkedAt ? `Checked for changes ${ago(data.checkedAt)}` : 'Not checked for changes yet';
  return (
    <Section title="Episodes on the relay">
      <div className="card column">
        <div className="row apart wrap">
          <div>
            <strong>{count(data.episodes, 'episode')}</strong>
            <p className="muted small">
              {data.waiting > 0 ? `Reading ${count(data.waiting, 'more episode')}…` : checked}
            </p>
          </div>
          <Button icon={RefreshCw} busy={refresh.isPending} onClick={() => refresh.mutate()}>
            Check now
          </Button>
        </div>
        <Failure error={refresh.error} />
        {data.unreadable.length > 0 && (
          <Notice tone="warn">
            These files were skipped, and are tried again now and then:
            <ul className="stack-faults">
              {data.unreadable.map(({ id, title, fault }) => (
                <li key={id}>
                  <strong dir="auto">{title}</strong>. {fault}
                </li>
              ))}
            </ul>
          </Notice>
        )}
      </div>
    </Section>
  );
}
