// A job's name and progress, the same on every screen that shows one.
import { ChevronRight, CirclePause, Ear } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Job, ListeningProgress } from '../../../shared/contract/jobs.ts';
import { isOver, nameOf } from '../../../shared/corpus/job.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { duration } from '../../../shared/platform/text/format.ts';

/** An estimate of time is not good to the second. */
export const roughly = (seconds: number): string => (seconds < 60 ? 'under a minute' : `about ${duration(seconds)}`);

export function heardInWords({ heardSeconds, totalSeconds }: ListeningProgress): string {
  if (!heardSeconds) return totalSeconds ? `${duration(totalSeconds)} to hear` : 'Nothing heard yet';
  return `${duration(heardSeconds)}${totalSeconds ? ` of ${duration(totalSeconds)}` : ''} heard`;
}

/** The time left is given only while it is running down. */
export function timeLeftOf({ listening, state, paused, queuePosition }: Job): string | null {
  const isAdvancing = state === 'running' && !paused && !queuePosition && !listening?.paused;
  return isAdvancing && listening?.secondsLeft ? `${roughly(listening.secondsLeft)} left` : null;
}

/** A job that listens is measured in audio, since one episode can take longer than all the others. */
export function JobBar({ job }: { job: Job }): ReactNode {
  const { listening } = job;
  const [value, max] = listening?.totalSeconds
    ? [listening.heardSeconds, listening.totalSeconds]
    : [job.done, job.total];
  if (isOver(job) || !max) return null;
  return <progress value={value} max={max} aria-label={`Progress of ${job.title}`} />;
}

/** A link to a job that is listening, with how far it has come. */
export function ListeningRow({ job }: { job: Job }): ReactNode {
  const isPaused = job.listening?.paused || job.paused;
  const Icon = isPaused ? CirclePause : Ear;
  const facts = [
    isPaused ? 'Paused' : job.queuePosition && 'Waiting',
    job.listening && heardInWords(job.listening),
    timeLeftOf(job),
  ];
  return (
    <Link className="item" to={paths.job(job.id)}>
      <Icon size={20} color="var(--accent)" aria-hidden />
      <span className="grow column tight">
        <strong className="one-line">{nameOf(job)}</strong>
        <span className="muted small">{facts.filter(Boolean).join(' · ')}</span>
        <JobBar job={job} />
      </span>
      <ChevronRight size={18} color="var(--muted)" aria-hidden />
    </Link>
  );
}
