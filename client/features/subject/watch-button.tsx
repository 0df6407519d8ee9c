import { Bell, BellRing } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Watch } from '../../../shared/contract/watches.ts';
import { pathOf } from '../../../shared/platform/request.ts';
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
  const path = stored && pathOf('DELETE /api/watches/:id', { params: { id: stored.id } });
  const waiting = useActions('watch').findLast(
    (action) => !action.refusal && (action.path === path || isThis(action.body as Watch | undefined)),
  );
  const watching = waiting ? waiting.method === 'POST' : Boolean(stored);

  const toggle = async (): Promise<void> => {
    if (watching && stored) {
      await act('DELETE /api/watches/:id', {
        kind: 'watch',
        label: `Stop watching ${text}`,
        params: { id: stored.id },
      });
    } else if (watching && waiting) {
      await discardAction(waiting.key);
    } else {
      await act('POST /api/watches', { kind: 'watch', label: `Watch ${text}`, body: { kind, text } });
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
