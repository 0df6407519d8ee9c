import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { useNavigate } from 'react-router';
import type { JobBody } from '../../../shared/contract/jobs.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { act } from '../../common/device/actions.ts';
import { toast } from '../../common/ui/toast.ts';

interface Start {
  label: string;
  /** The id of the job to try again. Without it a new job starts. */
  retryOf?: string;
  body: JobBody;
}

export type Starter = UseMutationResult<void, Error, Start>;

/** Starts a job and opens it, or leaves it waiting for the relay. */
export function useStartJob(): Starter {
  const navigate = useNavigate();
  return useMutation({
    mutationFn: async ({ label, retryOf, body }: Start) => {
      const action = { kind: 'job', label, body };
      const outcome = await (retryOf
        ? act('POST /api/jobs/:id/retry', { ...action, params: { id: retryOf } })
        : act('POST /api/jobs', action));
      if (outcome.state === 'done') await navigate(paths.job(outcome.reply.id));
      else toast('It starts as soon as the relay can be reached.');
    },
  });
}
