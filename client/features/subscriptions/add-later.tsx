import { useMutation } from '@tanstack/react-query';
import { Clock } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { siteOf } from '../../../shared/corpus/feeds/pasted.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { act } from '../../common/device/actions.ts';
import { Button, Segments } from '../../common/ui/controls.tsx';
import { Failure } from '../../common/ui/states.tsx';
import { useNavigateLater } from './use-navigate-later.ts';

const AMOUNTS = { 1: 'Newest', 5: 'Newest 5', 20: 'Newest 20' } as Record<string, string>;

/** With no relay there is no preview, but the links can wait on this device. */
export function AddLater({ links, retry }: { links: string[]; retry: () => unknown }): ReactNode {
  const [amount, setAmount] = useState('5');
  const navigateLater = useNavigateLater();
  const queue = useMutation({
    mutationFn: async () => {
      const [go, maxEpisodes] = [navigateLater(), Number(amount)];
      const one = (input: string): Promise<unknown> => {
        const label = `Add ${count(maxEpisodes, 'episode')} from ${siteOf(input)}`;
        return act('POST /api/jobs', { kind: 'job', label, body: { input, maxEpisodes } });
      };
      await Promise.all(links.map(one));
      go(paths.home());
    },
  });
  return (
    <section className="card column" aria-label="Add later">
      <h2>{[...new Set(links.map(siteOf))].join(', ')}</h2>
      <p className="muted">
        The relay cannot be reached, so there is no preview or estimate. This can wait on your device, and starts by
        itself when the relay is back.
      </p>
      <Segments label="How many episodes" options={AMOUNTS} value={amount} onChange={setAmount} />
      <Failure error={queue.error} />
      <Button kind="primary" icon={Clock} busy={queue.isPending || queue.isSuccess} onClick={() => queue.mutate()}>
        Add when the relay is back
      </Button>
      <Button kind="quiet" onClick={() => void retry()}>
        Try the preview again
      </Button>
    </section>
  );
}
