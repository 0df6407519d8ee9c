import type { Job } from '../contract/jobs.ts';
import { count } from '../platform/text/format.ts';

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
  const hasHeardLess = job.listening !== undefined && job.notice !== null;
  return isOver(job) && (hasFailures || hasHeardLess) && !job.adopted;
}

export const nameOf = ({ title, listening }: Job): string => (listening ? `Listening to ${title}` : title);

export const gainOf = ({ added, redo, listening }: Job): string =>
  `${count(added, 'episode')} ${listening ? 'transcribed' : redo ? 'redone' : 'added'}`;

/** The length of some episodes together. One whose length is unknown counts as the mean, and all unknown give null. */
export function audioSecondsOf(episodes: { durationSeconds: number | null }[]): number | null {
  const known = episodes.flatMap(({ durationSeconds }) => durationSeconds || []);
  return known.length > 0 ? Math.round((known.reduce((a, b) => a + b) / known.length) * episodes.length) : null;
}
