import type { ReactNode } from 'react';
import { Problem } from '../../../shared/platform/problem.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Failure, Notice } from '../../common/ui/states.tsx';
import type { Starter } from './use-start-job.ts';

/** Says why a job did not start. If the budget is the cause, it offers to start the job anyway. */
export function StartFailure({ starter: { error, variables, mutate } }: { starter: Starter }): ReactNode {
  if (!(error instanceof Problem) || error.code !== 'over-budget' || !variables) return <Failure error={error} />;
  const agree = (): void => mutate({ ...variables, body: { ...variables.body, overBudget: true } });
  return (
    <Notice tone="warn" action={<Button onClick={agree}>Start anyway</Button>}>
      {error.message}
    </Notice>
  );
}
