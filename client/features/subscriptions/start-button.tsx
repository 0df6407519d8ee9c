import { useMutation } from '@tanstack/react-query';
import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { JobBody } from '../../../shared/contract/jobs.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { act } from '../../common/device/actions.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';
import { useNavigateLater } from './use-navigate-later.ts';

interface StartProps {
  order: JobBody;
  /** What the job will do, for the list of waiting actions. */
  label: string;
  /** Whether to stay on this screen afterwards, because there are more jobs to start. */
  stay?: boolean;
  children: ReactNode;
}

/** Starts a job once and opens it. If the job is over the budget, the button asks first. */
export function StartButton({ order, label, stay, children }: StartProps): ReactNode {
  const navigateLater = useNavigateLater();
  const start = useMutation({
    mutationFn: async (overBudget: boolean) => {
      const go = navigateLater();
      const body = overBudget ? { ...order, overBudget } : order;
      const outcome = await act('POST /api/jobs', { kind: 'job', label, body });
      const path = outcome.state === 'done' ? paths.job(outcome.reply.id) : paths.home();
      if (!stay) go(path);
      return { path, isWaiting: outcome.state === 'waiting' };
    },
  });
  if (start.data) {
    return (
      <Link className="button" to={start.data.path}>
        <Check size={18} aria-hidden />
        {start.data.isWaiting ? 'Waiting for the relay' : 'Started. See how it goes'}
      </Link>
    );
  }
  if (start.error instanceof Problem && start.error.code === 'over-budget') {
    return (
      <Notice tone="warn" action={<Button onClick={() => start.mutate(true)}>Start anyway</Button>}>
        {start.error.message}
      </Notice>
    );
  }
  return (
    <>
      <Failure error={start.error} />
      <Button kind="primary" busy={start.isPending} onClick={() => start.mutate(false)}>
        {children}
      </Button>
    </>
  );
}
