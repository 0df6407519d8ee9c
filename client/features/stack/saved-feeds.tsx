import { useMutation, useQuery } from '@tanstack/react-query';
import { Play, Plus, SlidersHorizontal } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import type { SavedFeed } from '../../../shared/contract/remote-stack.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { api } from '../../common/device/api.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Button, Field, IconButton, Segments } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Failure, Loading } from '../../common/ui/states.tsx';
import { useChange } from './remote.ts';

const ORDERS = { usual: 'As configured', newest: 'Newest', oldest: 'Oldest' };

function limitsOf({ maxEpisodes, order }: SavedFeed): string | null {
  if (maxEpisodes === null) return order && `${ORDERS[order]} first`;
  return `${count(maxEpisodes, 'episode')} a run${order ? `, ${order} first` : ''}`;
}

function FeedSheet({ feed, onClose }: { feed: SavedFeed; onClose: () => void }): ReactNode {
  const [amount, setAmount] = useState(String(feed.maxEpisodes ?? ''));
  const [order, setOrder] = useState<keyof typeof ORDERS>(feed.order ?? 'usual');
  const change = useChange('GET /api/remote/feeds');
  const params = { id: feed.id };
  const body = { maxEpisodes: amount ? Number(amount) : null, order: order === 'usual' ? null : order };
  const remove = (): void => {
    if (confirm('Take this feed off the list? Its episodes stay.'))
      change.mutate(() => api('DELETE /api/remote/feeds/:id', { params }), { onSuccess: onClose });
  };
  return (
    <Sheet title={feed.title ?? 'Saved feed'} onClose={onClose}>
      <p className="muted small stack-name">{feed.url}</p>
      <Field label="Episodes a run" hint="Leave it empty to use the number in the configuration.">
        <input
          inputMode="numeric"
          value={amount}
          onChange={(event) => setAmount(event.target.value.replace(/\D/g, ''))}
        />
      </Field>
      <Segments label="Which episodes come first" options={ORDERS} value={order} onChange={setOrder} />
      {feed.otherOverrides.length > 0 && (
        <p className="muted small">Its other settings stay as they are: {feed.otherOverrides.join(', ')}.</p>
      )}
      <Failure error={change.error} />
      <Button
        kind="primary"
        busy={change.isPending}
        onClick={() =>
          change.mutate(() => api('PATCH /api/remote/feeds/:id', { params, body }), { onSuccess: onClose })
        }
      >
        Save
      </Button>
      <Button kind="danger" disabled={change.isPending} onClick={remove}>
        Remove from the list
      </Button>
    </Sheet>
  );
}

function RunAll({ amount }: { amount: number }): ReactNode {
  const navigate = useNavigate();
  // The idempotency key lasts as long as the component, so that tapping again after a lost reply finds the same job.
  const [key] = useState(() => `all-${Date.now()}-${Math.random()}`);
  const run = useMutation({
    mutationFn: (overBudget: boolean) =>
      api('POST /api/jobs', { body: { all: true, overBudget }, headers: { 'idempotency-key': key } }),
    onSuccess: ({ id }) => navigate(paths.job(id)),
  });
  const isOverBudget = run.error instanceof Problem && run.error.code === 'over-budget';
  const ask = (): void => {
    const warning = 'The stack may do episodes again that it already has, and paid steps are paid again.';
    if (isOverBudget || confirm(`Run ${count(amount, 'saved feed')}? ${warning}`)) run.mutate(isOverBudget);
  };
  return (
    <>
      <Failure error={run.error} />
      <Button icon={Play} busy={run.isPending} onClick={ask}>
        {isOverBudget ? 'Run them anyway' : 'Run all saved feeds'}
      </Button>
    </>
  );
}

export function SavedFeeds({ canRun }: { canRun: boolean }): ReactNode {
  const feeds = useQuery(relayQuery('GET /api/remote/feeds'));
  const add = useChange('GET /api/remote/feeds');
  const [input, setInput] = useState('');
  const [open, setOpen] = useState<SavedFeed | null>(null);
  const items = feeds.data?.items ?? [];
  return (
    <Section title="Saved feeds">
      <p className="muted small">
        The stack’s own list, which its schedules run. A feed that you paste on Home runs by itself.
      </p>
      {feeds.isPending && <Loading />}
      <Failure error={feeds.error} retry={feeds.refetch} />
      {items.length > 0 && (
        <ul className="list">
          {items.map((feed) => (
            <li key={feed.id} className="item">
              <div className="grow">
                <p className="one-line" dir="auto">
                  <strong>{feed.title ?? feed.url.replace(/^https?:\/\//, '')}</strong>
                </p>
                <p className="muted small one-line">{limitsOf(feed) ?? (feed.title ? feed.url : 'Not run yet')}</p>
              </div>
              <IconButton
                icon={SlidersHorizontal}
                label={`Change ${feed.title ?? feed.url}`}
                onClick={() => setOpen(feed)}
              />
            </li>
          ))}
        </ul>
      )}
      <form
        className="row"
        onSubmit={(event) => {
          event.preventDefault();
          add.mutate(() => api('POST /api/remote/feeds', { body: { input } }), { onSuccess: () => setInput('') });
        }}
      >
        <input
          className="grow"
          aria-label="Feed to save"
          placeholder="A feed’s link"
          inputMode="url"
          autoCapitalize="none"
          value={input}
          onChange={(event) => setInput(event.target.value)}
        />
        <Button type="submit" icon={Plus} busy={add.isPending} disabled={!input.trim()}>
          Add
        </Button>
      </form>
      <Failure error={add.error} />
      {canRun && items.length > 0 && <RunAll amount={items.length} />}
      {open && <FeedSheet feed={open} onClose={() => setOpen(null)} />}
    </Section>
  );
}
