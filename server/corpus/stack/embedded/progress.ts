// A job's episodes with their states, summed up for the operator.
import type { JobEpisode } from '../../../../shared/contract/jobs.ts';
import { LISTED_EPISODES, type JobProgress } from '../../../../shared/corpus/job.ts';
import { count } from '../../../../shared/platform/text/format.ts';
import type { JobOutcome } from '../stack.ts';

const PROBLEMS_NAMED = 3;

const among = (episodes: JobEpisode[], state: JobEpisode['state']): JobEpisode[] =>
  episodes.filter((episode) => episode.state === state);

/** The episodes to list for a long job: those that failed, those in progress, and those on either side of them. */
function listed(episodes: JobEpisode[]): JobEpisode[] {
  const [failed, added] = [among(episodes, 'failed'), among(episodes, 'added').reverse()];
  const third = Math.floor(LISTED_EPISODES / 3);
  const byInterest = new Set([
    ...failed.slice(0, third),
    ...among(episodes, 'working').slice(0, third),
    ...added.slice(0, third),
    ...among(episodes, 'waiting'),
    ...added,
    ...episodes,
  ]);
  const chosen = new Set([...byInterest].slice(0, LISTED_EPISODES));
  return episodes.filter((episode) => chosen.has(episode));
}

export function progressOf(episodes: JobEpisode[]): JobProgress & { added: number } {
  const added = among(episodes, 'added').length;
  return { total: episodes.length, done: added + among(episodes, 'failed').length, added, episodes: listed(episodes) };
}

/** A sentence on the episodes that failed, or null when none did. */
function failuresOf(episodes: JobEpisode[]): string | null {
  const [first, ...others] = among(episodes, 'failed');
  if (!first) return null;
  const which = `“${first.title}” failed: ${first.note}`;
  return others.length === 0 ? which : `${count(others.length + 1, 'episode')} could not be added. ${which}`;
}

interface Circumstances {
  /** How many of the added episodes have only their show notes. */
  fromNotes: number;
  /** How many of those a follow-up job will listen to. */
  listening: number;
  problems: string[];
  /** What stopped the whole job. */
  fault: string | undefined;
}

/** A job fails as a whole only when nothing came of it, or when it could not go on. */
export function outcomeOf(
  episodes: JobEpisode[],
  { fromNotes, listening, problems, fault }: Circumstances,
): JobOutcome {
  const added = among(episodes, 'added').length;
  const failures = failuresOf(episodes);
  const lesser =
    fromNotes > 0 && `${count(fromNotes, 'episode was', 'episodes were')} built from show notes, with no transcript.`;
  const all = listening === 1 ? 'it' : 'them';
  const next = listening > 0 && `Earshot listens to ${listening < fromNotes ? `the newest ${listening}` : all} next.`;
  const notice = [failures, lesser, next, ...problems.slice(0, PROBLEMS_NAMED)].filter(Boolean).join(' ') || null;
  if (fault) return { state: 'failed', added, error: fault, notice };
  if (added + among(episodes, 'failed').length < episodes.length)
    return { state: 'cancelled', added, error: null, notice };
  if (failures && added === 0) return { state: 'failed', added, error: notice, notice: null };
  return { state: 'succeeded', added, error: null, notice };
}
