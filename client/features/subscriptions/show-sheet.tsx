// One show's health and choices.
import { useMutation } from '@tanstack/react-query';
import { Plus, RotateCw, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { BodyOf } from '../../../shared/contract/routes.ts';
import type { Subscription } from '../../../shared/contract/subscriptions.ts';
import { addingInWords, type Adding } from '../../../shared/corpus/feeds/following.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { ago, count } from '../../../shared/platform/text/format.ts';
import { api } from '../../common/device/api.ts';
import { useFact } from '../../common/device/hooks.ts';
import { sync } from '../../common/device/sync.ts';
import { Button, Segments, Toggle } from '../../common/ui/controls.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';
import { StartButton } from './start-button.tsx';

export interface ListedShow {
  id: string;
  title: string;
  url: string | null;
  /** The subscription is undefined for a show that is in the library without being followed. */
  subscription: Subscription | undefined;
  episodes: number;
  /** Keys of new episodes that are not in the library. */
  waiting: string[];
}

const ADDING_NAMES: Record<Adding, string> = { free: 'When free', always: 'Always', never: 'Never' };

function Following({ subscription, waiting }: { subscription: Subscription; waiting: string[] }): ReactNode {
  const { id, title, checkedAt, failures, error, notice } = subscription;
  const check = useMutation({ mutationFn: () => api('POST /api/feeds/:id/check', { params: { id } }).then(sync) });
  const change = useMutation({
    mutationFn: (body: BodyOf<'PATCH /api/feeds/:id'>) =>
      api('PATCH /api/feeds/:id', { params: { id }, body }).then(sync),
  });
  const { paused, adding } = { ...subscription, ...(change.isPending && change.variables) };
  const news = count(waiting.length, 'new episode');
  return (
    <>
      {error ? (
        <Notice tone="bad">
          {failures > 1 ? `The last ${failures} checks failed` : 'The check failed'}, {ago(checkedAt)}. {error}
        </Notice>
      ) : (
        <Notice tone={notice ? 'warn' : 'good'}>
          Checked {ago(checkedAt)}. {notice ?? (waiting.length > 0 ? `${news} to add.` : 'Nothing new.')}
        </Notice>
      )}
      {waiting.length > 0 && (
        <StartButton stay order={{ feedId: id, episodeKeys: waiting }} label={`Add ${news} of ${title}`}>
          Add {news}
        </StartButton>
      )}
      <Failure error={check.error ?? change.error} />
      <div className="row wrap">
        <Button icon={RotateCw} busy={check.isPending} onClick={() => check.mutate()}>
          Check now
        </Button>
        <Link className="button" to={paths.add(id)}>
          <Plus size={18} aria-hidden />
          More episodes
        </Link>
      </div>
      <div className="card column">
        <h3>Add new episodes automatically</h3>
        <Segments
          label="Add new episodes automatically"
          options={ADDING_NAMES}
          value={adding}
          onChange={(value) => change.mutate({ adding: value })}
        />
        <p className="muted small">{paused ? 'Nothing is checked or added while paused.' : addingInWords(adding)}</p>
        <Toggle checked={paused} onChange={(value) => change.mutate({ paused: value })}>
          Pause this show
        </Toggle>
      </div>
    </>
  );
}

export function ShowSheet({ show, onClose }: { show: ListedShow; onClose: () => void }): ReactNode {
  const { id, title, url, subscription, episodes, waiting } = show;
  const canRemove = Boolean(useFact('stack')?.can.removeEpisodes) && episodes > 0;
  const remove = useMutation({
    mutationFn: (episodes: 'keep' | 'remove') =>
      api('DELETE /api/feeds/:id', { params: { id }, query: { episodes } }).then(sync),
    onSuccess: onClose,
  });
  const ask = (what: 'keep' | 'remove', question: string): void => {
    if (confirm(question)) remove.mutate(what);
  };
  const all = count(episodes, 'episode');
  return (
    <Sheet title={title} onClose={onClose}>
      {url && (
        <p className="muted small">
          {url}
          {subscription?.isPrivate && ' (private, so part of its address is not shown)'}
        </p>
      )}
      {subscription && <Following subscription={subscription} waiting={waiting} />}
      {!subscription && url?.startsWith('http') && (
        <Link className="button" to={paths.add(url)}>
          Follow this show
        </Link>
      )}
      <Failure error={remove.error} />
      {subscription && (
        <Button disabled={remove.isPending} onClick={() => ask('keep', `Stop following “${title}”?`)}>
          {episodes > 0 ? 'Stop following, keep the episodes' : 'Stop following'}
        </Button>
      )}
      {canRemove && (
        <Button
          kind="danger"
          icon={Trash2}
          busy={remove.isPending}
          onClick={() => ask('remove', `Delete “${title}” and its ${all} for every device? This cannot be undone.`)}
        >
          Remove with its {all}
        </Button>
      )}
    </Sheet>
  );
}
