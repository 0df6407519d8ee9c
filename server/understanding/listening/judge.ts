// Decides how much of what the model wrote to believe. It turns any language into fluent English and any song into a
// sentence, but it is measurably less sure when it does: clear English scores above -0.3, other languages about -1.
import type { Segment } from '../../../shared/contract/episodes.ts';
import type { HeardPiece } from './heard.ts';

/** Mean log-probabilities. Below `sure` a piece is doubtful, and below `believed` it is left out. */
const SCORE = { sure: -0.35, believed: -0.75, wordless: -1.2 };
/** Among pieces that are not believed, one that scores a little better is a lucky invention. */
const NEIGHBOURHOOD_SECONDS = 20;
/** A word or two scores well by chance, whatever was said. */
const SHORT_SECONDS = 2;
/** The share of an episode's speech that must be sure. Advertisements in English do not reach it. */
const UNDERSTOOD_SHARE = 0.3;
const HOPELESS = { share: 0.1, afterSeconds: 45 };

export interface Judgement {
  verdict: 'understood' | 'not-understood' | 'no-speech';
  segments: Segment[];
  spokenSeconds: number;
  /** How much of the speech is not in the segments. */
  leftOutSeconds: number;
}

const scoreOf = ({ sentences, logProbability }: HeardPiece): number =>
  sentences.length === 0 ? SCORE.wordless : (logProbability ?? 0);
const secondsOf = (pieces: HeardPiece[]): number => pieces.reduce((sum, { spokenSeconds }) => sum + spokenSeconds, 0);
const isSure = (piece: HeardPiece): boolean => scoreOf(piece) >= SCORE.sure;

function isBelieved(piece: HeardPiece, _: number, all: HeardPiece[]): boolean {
  if (scoreOf(piece) < SCORE.believed) return false;
  if (isSure(piece) && piece.spokenSeconds >= SHORT_SECONDS) return true;
  const near = all.filter(({ start }) => Math.abs(start - piece.start) <= NEIGHBOURHOOD_SECONDS);
  // A sound on its own in the middle of music is seldom a word.
  if (secondsOf(near) < SHORT_SECONDS) return false;
  return near.reduce((sum, each) => sum + scoreOf(each) * each.spokenSeconds, 0) / secondsOf(near) >= SCORE.believed;
}

/** Whether samples of an episode show that listening to the rest would be wasted. */
export function isHopeless(pieces: HeardPiece[]): boolean {
  const spoken = secondsOf(pieces);
  return spoken >= HOPELESS.afterSeconds && secondsOf(pieces.filter(isSure)) < spoken * HOPELESS.share;
}

export function judge(heard: HeardPiece[]): Judgement {
  const pieces = heard.toSorted((a, b) => a.start - b.start);
  const believed = pieces.filter(isBelieved);
  const [spokenSeconds, sureSeconds] = [secondsOf(pieces), secondsOf(believed.filter(isSure))];
  if (sureSeconds === 0 || sureSeconds < spokenSeconds * UNDERSTOOD_SHARE) {
    const hasSpeech = secondsOf(pieces.filter(({ sentences }) => sentences.length > 0)) >= SHORT_SECONDS;
    return {
      verdict: hasSpeech ? 'not-understood' : 'no-speech',
      segments: [],
      spokenSeconds,
      leftOutSeconds: spokenSeconds,
    };
  }
  const segments = believed.flatMap((piece) =>
    piece.sentences.map(({ start, end, text }): Segment => ({
      startSeconds: start,
      endSeconds: end,
      speaker: null,
      text,
      ...(!isSure(piece) && { doubtful: true }),
    })),
  );
  return { verdict: 'understood', segments, spokenSeconds, leftOutSeconds: spokenSeconds - secondsOf(believed) };
}
