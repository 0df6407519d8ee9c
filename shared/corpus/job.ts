import { count } from '../platform/text/format.ts';

export type JobState = 'queued' | 'running' | 'succeeded' | 'failed' | 'cancelled';

export interface JobEpisode {
  title: string;
  state: 'waiting' | 'working' | 'added' | 'failed';
  /** Its id in the library, once it is there. */
  episodeId: string | null;
  /** Why it failed, or why it is less than was asked for. */
  note: string | null;
}

export interface Job {
  id: string;
  state: JobState;
  /** The show's title, or what the job is when it is not for one feed. */
  title: string;
  feedId: string | null;
  /** How many episodes it has finished with, failed ones included. */
  done: number;
  total: number | null;
  /** How many episodes it added. */
  added: number;
  /** At most `LISTED_EPISODES`, since phones get the whole record again at every step. */
  episodes: JobEpisode[];
  /** It is running, but waits at the daily budget. */
  paused: boolean;
  /** Null when unknown, which is not the same as free. */
  costUsd: number | null;
  error: string | null;
  /** What the state alone would hide, such as failed feeds in a job that succeeded. */
  notice: string | null;
  queuePosition: number | null;
  /** It does episodes again that the library has. */
  redo: boolean;
  /** It was started on the stack, so its terms are unknown and it cannot be repeated from here. */
  adopted: boolean;
  /** The job that tried this one again. */
  retriedAs: string | null;
  createdAt: string;
  startedAt: string | null;
  endedAt: string | null;
  /** When it last advanced. */
  progressedAt: string;
}

/** What a stack may say of a job while it runs. */
export type JobProgress = Partial<
  Omit<
    Job,
    'id' | 'state' | 'error' | 'redo' | 'adopted' | 'retriedAs' | 'createdAt' | 'startedAt' | 'endedAt' | 'progressedAt'
  >
>;

export const LISTED_EPISODES = 50;

/** The id of the sample show wherever an order names a subscription. */
export const SAMPLE_FEED = 'sample';

export const isOver = (job: Pick<Job, 'state'>): boolean => job.state !== 'queued' && job.state !== 'running';

/** Whether trying again could bring anything more. */
export function canRetry(job: Job): boolean {
  const hasFailures = job.state !== 'succeeded' || job.episodes.some(({ state }) => state === 'failed');
  return isOver(job) && hasFailures && !job.adopted;
}

export const gainOf = ({ added, redo }: Job): string => `${count(added, 'episode')} ${redo ? 'redone' : 'added'}`;
