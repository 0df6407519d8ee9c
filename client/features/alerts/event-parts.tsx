// What an event's row and its sheet have in common.
import { BellOff, Check, CircleAlert, Info, RotateCw, ScrollText, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import { canRetry } from '../../../shared/corpus/job.ts';
import { isGoodNews } from '../../../shared/events/event.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { db } from '../../common/device/database.ts';
import {
  ACTION_LABELS,
  actionsFor,
  muteAlerts,
  retryJob,
  type StartedAction,
} from '../../common/device/event-actions.ts';
import { useIsOperator } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { markRead } from '../../common/device/read-marks.ts';
import { Chip } from '../../common/ui/controls.tsx';
import { toast, toastFailure } from '../../common/ui/toast.ts';

const LOOKS = {
  good: { Icon: Check, tone: 'good', words: 'Good news' },
  info: { Icon: Info, tone: 'accent', words: 'Information' },
  warning: { Icon: TriangleAlert, tone: 'warn', words: 'Warning' },
  error: { Icon: CircleAlert, tone: 'bad', words: 'Error' },
};
const ICONS = { retry: RotateCw, log: ScrollText, snooze: BellOff };

export function EventMark({ event }: { event: RelayEvent }): ReactNode {
  const { Icon, tone, words } = LOOKS[isGoodNews(event) ? 'good' : event.severity];
  return (
    <span className={`inbox-mark tone-${tone}`} role="img" aria-label={words}>
      <Icon size={18} aria-hidden />
    </span>
  );
}

export const markEventRead = ({ id }: RelayEvent): void => void markRead({ ids: [id] }).catch(toastFailure);

/** The event's own page in the app, if it has one that this device may open. */
export function usePageOf({ link }: RelayEvent): string | null {
  const isOperator = useIsOperator();
  return link?.startsWith('/') && (isOperator || !link.startsWith(paths.settings())) ? link : null;
}

export function actWithToast({ outcome }: StartedAction, done: string): void {
  outcome.then(({ state }) => toast(state === 'done' ? done : 'This is sent when the relay is back'), toastFailure);
}

export function EventActions({ event }: { event: RelayEvent }): ReactNode {
  const navigate = useNavigate();
  const job = useLiveQuery(() => db.jobs.get(event.jobId ?? ''), [event.jobId]);
  const offered = actionsFor(event, useIsOperator() ? 'operator' : 'viewer').filter(
    (action) => action === 'snooze' || (job && (action === 'log' || (canRetry(job) && !job.retriedAs))),
  );
  if (offered.length === 0) return null;
  const run = (action: (typeof offered)[number]): void => {
    markEventRead(event);
    if (action === 'snooze') actWithToast(muteAlerts(event, 1), 'Snoozed for an hour');
    else if (job && action === 'retry') actWithToast(retryJob(job.id, job.title), 'The job is running again');
    else if (job) void navigate(`${paths.job(job.id)}#log`);
  };
  return (
    <div className="chips">
      {offered.map((action) => (
        <Chip key={action} icon={ICONS[action]} onClick={() => run(action)}>
          {ACTION_LABELS[action]}
        </Chip>
      ))}
    </div>
  );
}
