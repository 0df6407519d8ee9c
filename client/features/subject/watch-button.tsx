import { Bell, BellRing } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Watch } from '../../../shared/discovery/watch.ts';
import { foldText } from '../../../shared/platform/text/fold.ts';
import { act, discardAction } from '../../common/device/actions.ts';
import { db } from '../../common/device/database.ts';
import { useActions } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { toast, toastFailure } from '../../common/ui/toast.ts';
import { ActionButton } from './parts.tsx';

export function WatchButton({ kind, text }: Pick<Watch, 'kind' | 'text'>): ReactNode {
  const isThis = (watch?: Partial<Watch>): boolean =>
    watch?.kind === kind && foldText(watch.text ?? '') === foldText(text);
  const stored = useLiveQuery(() => db.watches.toArray())?.find(isThis);
  const path = stored && `/api/watches/${encodeURIComponent(stored.id)}`;
  const waiting = useActions('watch').findLast(
    (action) => !action.refusal && (action.path === path || isThis(action.body as Watch | undefined)),
  );
  const watching = waiting ? waiting.method === 'POST' : Boolean(stored);

  const toggle = async (): Promise<void> => {
    if (watching && path) {
      await act({ kind: 'watch', label: `Stop watching ${text}`, method: 'DELETE', path });
    } else if (watching && waiting) {
      await discardAction(waiting.key);
    } else {
      await act({ kind: 'watch', label: `Watch ${text}`, method: 'POST', path: '/api/watches', body: { kind, text } });
      toast(`You’ll be told when a new episode mentions ${text}.`);
    }
  };
  return (
    <ActionButton
      icon={watching ? BellRing : Bell}
      pressed={watching}
      onClick={() => void toggle().catch(toastFailure)}
    >
      {watching ? 'Watching' : 'Watch'}
    </ActionButton>
  );
}
