// Listens to one episode: its parts are heard side by side, each is noted as it comes, and the whole is then judged.
import type { Segment } from '../../../shared/contract/episodes.ts';
import { messageOf, Problem } from '../../../shared/platform/problem.ts';
import { shareRun } from '../../../shared/platform/share-run.ts';
import { clock, duration } from '../../../shared/platform/text/format.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import type { HeardPart, HeardPiece, PartInput } from '../../understanding/listening/heard.ts';
import { isHopeless, judge, type Judgement } from '../../understanding/listening/judge.ts';
import { audioFileOf, writeNotebook, type Notebook } from './audio-cache.ts';
import { openRecording, type Recording } from './recording.ts';

/** Where an episode is sampled first. Its two ends are where advertisements in another language are. */
const SAMPLED_AT = [0.25, 0.5, 0.75];
/** Less than this goes without saying: it is a jingle, or a laugh. */
const WORTH_SAYING = { seconds: 60, share: 0.1 };

export interface Listening extends Recording {
  /** The length that the feed gives. */
  durationSeconds: number | null;
  hear(input: PartInput): Promise<HeardPart>;
  /** `fresh` is how much of what has been heard was heard just now. */
  onProgress(seconds: { heard: number; total: number; fresh: number }): void;
}

export type Transcription =
  | { verdict: 'understood'; segments: Segment[]; notice: string | null; isWhole: boolean }
  | { verdict: 'not-understood' | 'no-speech'; notice: string };

type Parts = Notebook['parts'];
const secondsOf = (parts: Parts): number => parts.reduce((sum, { seconds }) => sum + seconds, 0);
const piecesOf = (parts: Parts): HeardPiece[] => parts.flatMap(({ heard }) => heard?.pieces ?? []);

function whyNotUnderstood(parts: Parts): string {
  const isEnglishOnly = parts.some(({ heard }) => heard?.isEnglishOnly);
  return isEnglishOnly
    ? 'Earshot listened, but could not understand it as English: it may be in another language, sung or very noisy. ' +
        'A speech provider in Settings would help, or a larger model in EARSHOT_LISTEN_MODEL.'
    : 'Earshot listened, but its speech model could not understand it. A speech provider in Settings may do better.';
}

function shortfallsOf({ parts, brokeOff }: Notebook, judged: Judgement, announced: number | null): string[] {
  const [length, { leftOutSeconds, spokenSeconds }] = [secondsOf(parts), judged];
  const lost = secondsOf(parts.filter(({ heard }) => !heard));
  const isShort = announced !== null && announced - length > Math.max(WORTH_SAYING.seconds, announced / 4);
  const isMuch = leftOutSeconds > Math.max(WORTH_SAYING.seconds, spokenSeconds * WORTH_SAYING.share);
  return [
    brokeOff && `The download broke off, so the transcript ends at ${clock(length)}. ${brokeOff}`,
    !brokeOff && isShort && `The audio ends at ${clock(length)}, though the feed says ${clock(announced)}.`,
    lost > 0 && `${duration(lost)} of the audio could not be decoded.`,
    isMuch && `${duration(leftOutSeconds)} could not be understood, and is left out of the transcript.`,
  ].filter((sentence) => typeof sentence === 'string');
}

export async function transcribeEpisode(relay: Relay, listening: Listening): Promise<Transcription> {
  const { episodeId, fetching } = listening;
  const notebook = await openRecording(relay, listening);
  const { parts } = notebook;
  const save = shareRun(() => writeNotebook(relay, episodeId, notebook));
  const report = (fresh: number): void =>
    listening.onProgress({ heard: secondsOf(parts.filter(({ heard }) => heard)), total: secondsOf(parts), fresh });
  const failures: unknown[] = [];
  const hearOne = async (part: Parts[number]): Promise<void> => {
    try {
      part.heard = await listening.hear({ file: audioFileOf(relay, episodeId), part });
    } catch (error) {
      if (fetching.signal.aborted || error instanceof Problem) throw error;
      return void failures.push(error);
    }
    await save();
    report(part.seconds);
  };
  const hearAll = async (some: Parts): Promise<void> => {
    const results = await Promise.allSettled(some.filter(({ heard }) => !heard).map(hearOne));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  };

  report(0);
  const samples = parts.length > SAMPLED_AT.length ? SAMPLED_AT.map((at) => parts[Math.floor(parts.length * at)]!) : [];
  await hearAll(samples);
  if (isHopeless(piecesOf(samples))) return { verdict: 'not-understood', notice: whyNotUnderstood(parts) };
  await hearAll(parts);
  // One part that cannot be heard is damaged audio. When it is most of them, the fault is elsewhere.
  if (parts.filter(({ heard }) => !heard).length * 2 > parts.length) throw new Error(messageOf(failures[0]));

  const judged = judge(piecesOf(parts));
  const { verdict, segments } = judged;
  if (verdict === 'no-speech') return { verdict, notice: 'Earshot listened, and heard no speech in the audio.' };
  if (verdict === 'not-understood') return { verdict, notice: whyNotUnderstood(parts) };
  const notice = shortfallsOf(notebook, judged, listening.durationSeconds).join(' ') || null;
  return { verdict, segments, notice, isWhole: notebook.brokeOff === null };
}
