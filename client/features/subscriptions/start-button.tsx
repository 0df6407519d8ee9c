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
import { useGoOn } from './use-go-on.ts';

interface StartProps {
  order: JobBody;
  /** What it will do, for the list of waiting actions. */
  label: string;
  /** Stay on this screen afterwards, where there are more to start. */
  stay?: boolean;
  children: ReactNode;
}

/** Starts a job once, asks first if that is over the budget, and leads on to it. */
export function StartButton({ order, label, stay, children }: StartProps): ReactNode {
  const goOn = useGoOn();
  const start = useMutation({
    mutationFn: async (overBudget: boolean) => {
      const go = goOn();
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
