import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { useNavigate } from 'react-router';
import type { Job } from '../../../shared/corpus/job.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { act } from '../../common/device/actions.ts';
import { toast } from '../../common/ui/toast.ts';

interface Start {
  label: string;
  /** Default: the route that starts a job. */
  path?: string;
  body: object;
}

export type Starter = UseMutationResult<void, Error, Start>;

/** Starts a job and opens it, or leaves it waiting for the relay. */
export function useStartJob(): Starter {
  const navigate = useNavigate();
  return useMutation({
    networkMode: 'always',
    mutationFn: async ({ label, path = '/api/jobs', body }: Start) => {
      const outcome = await act<Job>({ kind: 'job', label, method: 'POST', path, body });
      if (outcome.state === 'done') await navigate(paths.job(outcome.reply.id));
      else toast('It starts as soon as the relay can be reached.');
    },
  });
}
