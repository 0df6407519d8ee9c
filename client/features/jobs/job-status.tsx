// A job's state at a glance, the same in the list and on its own screen.
import type { ReactNode } from 'react';
import type { Job, JobState } from '../../../shared/contract/jobs.ts';
import { gainOf, isOver } from '../../../shared/corpus/job.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { heardInWords } from '../../common/library/job-progress.tsx';
import { Badge, type Tone } from '../../common/ui/states.tsx';

const LOOKS: Record<JobState, [string, Tone]> = {
  queued: ['Waiting', 'plain'],
  running: ['Running', 'accent'],
  succeeded: ['Done', 'good'],
  failed: ['Failed', 'bad'],
  cancelled: ['Cancelled', 'plain'],
};

function lookOf({ state, paused, notice, listening, added, queuePosition }: Job): [string, Tone] {
  if (paused) return ['Paused', 'warn'];
  if (listening?.paused) return ['Paused', 'plain'];
  // A job that goes on after a pause may have to wait for its turn again.
  if (listening && queuePosition) return LOOKS.queued;
  if (listening && state === 'succeeded' && notice && added === 0) return ['No result', 'warn'];
  return state === 'succeeded' && notice ? ['Done, with a note', 'warn'] : LOOKS[state];
}

export function JobBadge({ job }: { job: Job }): ReactNode {
  const [words, tone] = lookOf(job);
  return <Badge tone={tone}>{words}</Badge>;
}

export function headlineOf(job: Job): string {
  const { state, done, total, added, queuePosition, listening } = job;
  if (listening && !isOver(job) && !queuePosition) return heardInWords(listening);
  if (state === 'queued' || (listening && queuePosition)) {
    if (!queuePosition) return 'Waiting to start';
    return queuePosition === 1 ? 'Next in line' : `Number ${queuePosition} in line`;
  }
  if (state === 'running') {
    if (total) return `${done} of ${count(total, 'episode')}`;
    return done > 0 ? `${count(done, 'episode')} so far` : 'Looking for episodes';
  }
  if (added > 0) return gainOf(job);
  if (listening) return total === 0 ? 'Nothing to listen to' : 'Nothing was transcribed';
  return state === 'succeeded' ? 'No new episodes' : 'Nothing was added';
}
