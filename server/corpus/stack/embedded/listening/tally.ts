// What a job that listens has heard so far, how fast, and how it ends.
import type { JobEpisode, ListeningProgress } from '../../../../../shared/contract/jobs.ts';
import { audioSecondsOf } from '../../../../../shared/corpus/job.ts';
import { count } from '../../../../../shared/platform/text/format.ts';
import type { JobOutcome } from '../../stack.ts';

/** Over less time than this, a speed would mostly measure the first download and the loading of the model. */
const LEAST_MEASURED_SECONDS = 20;
const CAUSES_NAMED = 2;

export interface Tallied {
  shown: JobEpisode;
  /** The feed's word, until the audio has been downloaded. */
  durationSeconds: number | null;
  heardSeconds: number;
  isPartial?: boolean | undefined;
}

export class Speedometer {
  private readonly since = performance.now();
  heardSeconds = 0;

  /** Seconds of audio for each second, or null when it is too soon to say. */
  speed(): number | null {
    const seconds = (performance.now() - this.since) / 1000;
    return seconds >= LEAST_MEASURED_SECONDS && this.heardSeconds > 0 ? this.heardSeconds / seconds : null;
  }
}

/** An episode that failed counts neither as heard nor as left to hear. */
export function listeningProgressOf(episodes: Tallied[], speed: number | null): ListeningProgress {
  const counted = episodes.filter(({ shown }) => shown.state !== 'failed');
  const heardSeconds = Math.round(counted.reduce((sum, episode) => sum + episode.heardSeconds, 0));
  const totalSeconds = audioSecondsOf(counted);
  const secondsLeft =
    speed && totalSeconds !== null ? Math.ceil(Math.max(0, totalSeconds - heardSeconds) / speed) : null;
  return { heardSeconds, totalSeconds, secondsLeft, paused: false };
}

/** One sentence for each cause, however many episodes share it. */
function noticeOf(failed: JobEpisode[]): string | null {
  const causes = [...new Set(failed.map(({ note }) => note))].map((note) => failed.filter((one) => one.note === note));
  const named = causes.sort((a, b) => b.length - a.length).slice(0, CAUSES_NAMED);
  const sentences = named.map(([first, ...more]) => {
    const which =
      more.length > 0 ? `${count(more.length + 1, 'episode')} stay as they were` : `“${first!.title}” stays as it was`;
    return `${which}. ${first!.note}`;
  });
  const others = failed.length - named.flat().length;
  return (
    [...sentences, ...(others > 0 ? [`${count(others, 'more episode')} had other causes.`] : [])].join(' ') || null
  );
}

/** The episodes were in the library before, and still are. So the job fails only when listening itself cannot go on. */
export function listeningOutcomeOf(episodes: Tallied[], fault: string | undefined): JobOutcome {
  const among = (state: JobEpisode['state']): JobEpisode[] =>
    episodes.flatMap(({ shown }) => (shown.state === state ? shown : []));
  const partial = episodes.filter(({ isPartial }) => isPartial).length;
  const cutShort =
    partial > 0 && `${count(partial, 'transcript ends', 'transcripts end')} early, where the download broke off.`;
  const notice = [noticeOf(among('failed')), cutShort].filter(Boolean).join(' ') || null;
  return { state: fault ? 'failed' : 'succeeded', added: among('added').length, error: fault ?? null, notice };
}
