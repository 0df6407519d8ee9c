// The actions that a job offers in its current state.
import { useMutation } from '@tanstack/react-query';
import { Library, Pause, Play, RotateCw, Waypoints } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import type { Job } from '../../../shared/contract/jobs.ts';
import { canRetry, isOver } from '../../../shared/corpus/job.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { pathOf } from '../../../shared/platform/request.ts';
import { dollars } from '../../../shared/platform/text/format.ts';
import { act } from '../../common/device/actions.ts';
import { api } from '../../common/device/api.ts';
import { useActions, useFact, useIsOperator } from '../../common/device/hooks.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Notice } from '../../common/ui/states.tsx';
import { toastFailure } from '../../common/ui/toast.ts';
import { StartFailure } from './start-failure.tsx';
import { useStartJob } from './use-start-job.ts';

export function BudgetQuestion(): ReactNode {
  const budget = useFact('budget');
  // This request is not queued, since if it were sent tomorrow it would lift another day's budget.
  const liftBudget = (): void => void api('POST /api/budget/go-on').catch(toastFailure);
  return (
    <Notice tone="warn" action={useIsOperator() && <Button onClick={liftBudget}>Go on for today</Button>}>
      Today’s budget of {dollars(budget?.dailyUsd ?? null)} is spent, so this job waits until tomorrow. Going on lifts
      the limit until midnight.
    </Notice>
  );
}

function PauseButton({ job, waiting }: { job: Job; waiting: string[] }): ReactNode {
  const params = { id: job.id };
  const [route, words, icon] = job.listening?.paused
    ? (['POST /api/jobs/:id/resume', 'Go on', Play] as const)
    : (['POST /api/jobs/:id/pause', 'Pause', Pause] as const);
  const { mutate, isPending } = useMutation({
    mutationFn: () => act(route, { kind: 'pause-job', label: `${words} listening to ${job.title}`, params }),
    onError: toastFailure,
  });
  return (
    <Button icon={icon} busy={isPending || waiting.includes(pathOf(route, { params }))} onClick={() => mutate()}>
      {words}
    </Button>
  );
}

export function JobActions({ job }: { job: Job }): ReactNode {
  const isOperator = useIsOperator();
  const starter = useStartJob();
  const [isCancelling, setCancelling] = useState(false);
  const params = { id: job.id };
  const waiting = useActions().flatMap(({ path, refusal }) => (refusal ? [] : path));
  const cancel = (): void => {
    setCancelling(true);
    act('POST /api/jobs/:id/cancel', {
      kind: 'cancel-job',
      label: `Cancel ${job.listening ? 'listening to ' : ''}${job.title}`,
      params,
    }).catch((error) => {
      setCancelling(false);
      toastFailure(error);
    });
  };
  const isStopping = isCancelling || waiting.includes(pathOf('POST /api/jobs/:id/cancel', { params }));
  return (
    <>
      <div className="job-actions">
        {isOver(job) && job.added > 0 && (
          <>
            <Link className="button primary" to={paths.library({ show: job.feedId ?? undefined })}>
              <Library size={18} aria-hidden />
              See episodes
            </Link>
            <Link className="button" to={paths.graph()}>
              <Waypoints size={18} aria-hidden />
              See graph
            </Link>
          </>
        )}
        {isOperator && job.listening && !isOver(job) && !isStopping && <PauseButton job={job} waiting={waiting} />}
        {isOperator && !isOver(job) && (
          <Button kind="danger" busy={isStopping} onClick={cancel}>
            {isStopping ? 'Cancelling' : 'Cancel'}
          </Button>
        )}
        {job.retriedAs && (
          <Link className="button" to={paths.job(job.retriedAs)}>
            Open the retry
          </Link>
        )}
        {isOperator && canRetry(job) && !job.retriedAs && (
          <Button
            kind={job.added > 0 ? undefined : 'primary'}
            icon={RotateCw}
            busy={starter.isPending || waiting.includes(pathOf('POST /api/jobs/:id/retry', { params }))}
            onClick={() => starter.mutate({ label: `Retry ${job.title}`, retryOf: job.id, body: {} })}
          >
            Retry
          </Button>
        )}
      </div>
      <StartFailure starter={starter} />
    </>
  );
}
