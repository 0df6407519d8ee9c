import { Clock, RotateCw, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { discardAction, retryAction } from '../common/device/actions.ts';
import { useActions, useIsOnline } from '../common/device/hooks.ts';
import { Button, IconButton } from '../common/ui/controls.tsx';

/** Lists the actions that have not reached the relay, or that it refused. */
export function WaitingActions(): ReactNode {
  const online = useIsOnline();
  const actions = useActions();
  if (actions.length === 0) return null;
  return (
    <ul className="list" aria-label="Waiting to be sent">
      {actions.map(({ key, label, body, refusal }) => (
        <li key={key} className="item">
          {refusal ? <TriangleAlert color="var(--bad)" aria-hidden /> : <Clock color="var(--muted)" aria-hidden />}
          <div className="grow">
            <p className="clamp">{label}</p>
            <p className="muted small">{refusal?.detail ?? (online ? 'Sending…' : 'Waiting for the relay')}</p>
          </div>
          {refusal?.code === 'over-budget' ? (
            <Button onClick={() => void retryAction(key, { ...(body as object), overBudget: true })}>
              Start anyway
            </Button>
          ) : (
            refusal && (
              <IconButton icon={RotateCw} label={`Try again: ${label}`} onClick={() => void retryAction(key)} />
            )
          )}
          <IconButton icon={X} label={`Discard: ${label}`} onClick={() => void discardAction(key)} />
        </li>
      ))}
    </ul>
  );
}
