import { useInfiniteQuery, useMutation } from '@tanstack/react-query';
import { RotateCw, Send } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Delivery, DeliveryState } from '../../../shared/contract/outbox.ts';
import { ago, count } from '../../../shared/platform/text/format.ts';
import { api } from '../../common/device/api.ts';
import { Button, Segments } from '../../common/ui/controls.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Badge, Empty, Failure, Loading, Notice, type Tone } from '../../common/ui/states.tsx';

const STATES: Record<DeliveryState, { words: string; tone: Tone; withoutAttempts: string }> = {
  pending: {
    words: 'Waiting',
    tone: 'warn',
    withoutAttempts: 'It waits for its turn, or for quiet hours or a storm to end.',
  },
  sent: { words: 'Sent', tone: 'good', withoutAttempts: '' },
  summarised: { words: 'In a summary', tone: 'good', withoutAttempts: 'It went with others, in one message.' },
  muted: { words: 'Muted', tone: 'plain', withoutAttempts: 'A mute kept it back.' },
  failed: {
    words: 'Failed',
    tone: 'bad',
    withoutAttempts: 'The channel was paused, or refused the summary that it was in.',
  },
};
const VIEWS = { all: 'All', pending: 'Waiting', failed: 'Failed' };

function Entry({ delivery, onReplay }: { delivery: Delivery; onReplay: () => void }): ReactNode {
  const { title, channelName, at, state, attempts } = delivery;
  return (
    <li>
      <details className="alerts-fold">
        <summary className="item">
          <span className="grow column tight">
            <span className="one-line">{title}</span>
            <span className="muted small">
              {channelName} · {ago(at)}
            </span>
          </span>
          <Badge tone={STATES[state].tone}>{STATES[state].words}</Badge>
        </summary>
        <div className="column">
          {attempts.length === 0 && <p className="muted small">{STATES[state].withoutAttempts}</p>}
          <ol className="plain-list small" aria-label="Attempts">
            {attempts.map((attempt, index) => (
              <li key={index}>
                <span className="muted">
                  {new Date(attempt.at).toLocaleString(undefined, { dateStyle: 'short', timeStyle: 'medium' })}
                </span>{' '}
                {attempt.detail}
              </li>
            ))}
          </ol>
          <Button icon={RotateCw} onClick={onReplay}>
            {state === 'pending' ? 'Try now' : 'Replay'}
          </Button>
        </div>
      </details>
    </li>
  );
}

export function DeliveryLog({ onClose }: { onClose: () => void }): ReactNode {
  const [view, setView] = useState<keyof typeof VIEWS>('all');
  const log = useInfiniteQuery({
    queryKey: ['deliveries', view],
    queryFn: ({ pageParam }) =>
      api('GET /api/deliveries', { query: { cursor: pageParam, state: view === 'all' ? undefined : view } }),
    initialPageParam: '',
    getNextPageParam: ({ next }) => next,
    refetchInterval: 3000,
  });
  const replay = useMutation({
    mutationFn: (id: string | null) =>
      id ? api('POST /api/deliveries/:id/replay', { params: { id } }) : api('POST /api/deliveries/replay'),
    onSettled: () => log.refetch(),
  });
  const deliveries = log.data?.pages.flatMap(({ items }) => items);
  return (
    <Sheet title="Delivery log" onClose={onClose}>
      <Segments label="Deliveries" options={VIEWS} value={view} onChange={setView} />
      {deliveries?.some(({ state }) => state === 'failed') && (
        <Button icon={RotateCw} busy={replay.isPending} onClick={() => replay.mutate(null)}>
          Replay all failures
        </Button>
      )}
      {replay.data && (
        <Notice>
          {replay.data.replayed > 0
            ? `Sending ${count(replay.data.replayed, 'alert')} again.`
            : 'Those belong to a paused channel. Resume it, and it gets them.'}
        </Notice>
      )}
      <Failure error={log.error ?? replay.error} />
      {log.isPending && <Loading />}
      {deliveries?.length === 0 && (
        <Empty icon={Send} title={view === 'all' ? 'Nothing sent yet' : `Nothing ${VIEWS[view].toLowerCase()}`} />
      )}
      <ul className="list">
        {deliveries?.map((delivery) => (
          <Entry key={delivery.id} delivery={delivery} onReplay={() => replay.mutate(delivery.id)} />
        ))}
      </ul>
      {log.hasNextPage && (
        <Button busy={log.isFetchingNextPage} onClick={() => void log.fetchNextPage()}>
          Show older
        </Button>
      )}
    </Sheet>
  );
}
