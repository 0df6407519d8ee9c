// Hears one part of a recording: levels it, finds the speech, and gives each piece's words with how sure the model was.
import { loudnessOf, quietestOf } from '../audio/loudness.ts';
import { oneLine } from '../transcripts/cue.ts';
import type { HeardPiece } from './heard.ts';
import { level } from './level.ts';
import {
  endOf,
  halvesOf,
  piecesOf,
  spokenSecondsOf,
  startOf,
  type FindBreath,
  type Piece,
  type Span,
} from './pieces.ts';
import { SAMPLE_RATE, type Recogniser } from './recogniser.ts';
import { timedSentences } from './sentence-times.ts';

/** The detector is late for a soft first sound, and early for a fading last one. */
const PADDING = 0.25;
const BREATH = { stepSeconds: 0.02, steps: 6 };
/** Nobody talks faster than this, so more is the model repeating itself. A few are allowed for punctuation. */
const MOST_TOKENS = { perSecond: 8, spare: 4 };
/** Fewer than this in a long piece means that the model stopped early. */
const FEWEST_TOKENS_PER_SECOND = 1.2;
/** How many seconds of a gap the detector listens to afresh at a time. */
const AFRESH = { least: 1.5, most: 6 };
/** A piece that fails is heard again in halves, and those once more, while they are longer than this. */
const SHORTEST_TO_RETRY = 3;
const RETRIES = 2;
const REPEATS = /(?:^| )((?:\S+ ){1,8}?)\1{4}|(?:^| )((?:\S+ ){4,16}?)\2{2}/;

const isRepetitive = (text: string): boolean => REPEATS.test(`${text.toLowerCase().replace(/[^\p{L}\p{N} ]/gu, '')} `);

/** The detector's memory of music or of one voice can deafen it to the next, so it listens afresh to each long gap. */
async function speechIn(recogniser: Recogniser, samples: Float32Array): Promise<Span[]> {
  const spans = await recogniser.spansOfSpeech(samples);
  const missed: Span[] = [];
  for (let index = 0; index <= spans.length; index++) {
    const [gapStart, gapEnd] = [spans[index - 1]?.[1] ?? 0, spans[index]?.[0] ?? samples.length / SAMPLE_RATE];
    for (let end = gapEnd; end - gapStart >= AFRESH.least; end -= AFRESH.most) {
      const start = Math.max(gapStart, end - AFRESH.most);
      const stretch = samples.subarray(Math.round(start * SAMPLE_RATE), Math.round(end * SAMPLE_RATE));
      for (const [from, to] of await recogniser.spansOfSpeech(stretch))
        missed.push([start + from, Math.min(end, start + to)]);
    }
  }
  return [...spans, ...missed].sort(([a], [b]) => a - b);
}

export async function hear(
  recogniser: Recogniser,
  samples: Float32Array,
  startSeconds: number,
  signal: AbortSignal,
): Promise<HeardPiece[]> {
  level(samples, SAMPLE_RATE);
  const between = (start: number, end: number): Float32Array =>
    samples.slice(Math.max(0, Math.round(start * SAMPLE_RATE)), Math.round(end * SAMPLE_RATE));
  const findBreath: FindBreath = ([start, end]) => {
    const steps = loudnessOf(between(start, end), BREATH.stepSeconds * SAMPLE_RATE);
    return start + quietestOf(steps, BREATH.steps) * BREATH.stepSeconds;
  };
  const inRecording = (seconds: number): number => Math.round((startSeconds + seconds) * 100) / 100;

  /** `earliest` and `latest` keep the padding out of the neighbours' words. */
  const hearPiece = async (piece: Piece, earliest: number, latest: number, retries: number): Promise<HeardPiece[]> => {
    signal.throwIfAborted();
    const [start, end, spokenSeconds] = [startOf(piece), endOf(piece), spokenSecondsOf(piece)];
    const words = await recogniser.wordsIn(
      between(Math.max(earliest, start - PADDING), Math.min(latest, end + PADDING)),
    );
    const text = oneLine(words.text);
    const isLoop = words.tokens > (end - start) * MOST_TOKENS.perSecond + MOST_TOKENS.spare || isRepetitive(text);
    const isShort = words.tokens < spokenSeconds * FEWEST_TOKENS_PER_SECOND;
    if ((isLoop || isShort) && retries > 0 && end - start >= SHORTEST_TO_RETRY) {
      const [first, second] = halvesOf(piece, findBreath);
      return [
        ...(await hearPiece(first, earliest, startOf(second), retries - 1)),
        ...(await hearPiece(second, endOf(first), latest, retries - 1)),
      ];
    }
    const sentences = isLoop || !/[\p{L}\p{N}]/u.test(text) ? [] : timedSentences(text, piece);
    return [
      {
        start: inRecording(start),
        spokenSeconds: Math.round(spokenSeconds * 100) / 100,
        logProbability: words.logProbability,
        sentences: sentences.map((each) => ({ ...each, start: inRecording(each.start), end: inRecording(each.end) })),
      },
    ];
  };
  const pieces = piecesOf(await speechIn(recogniser, samples), findBreath);
  // All are handed over at once, so that the threads have work while the main one prepares another part.
  const heard = pieces.map((piece, index) => {
    const [before, after] = [pieces[index - 1], pieces[index + 1]];
    return hearPiece(piece, before ? endOf(before) : 0, after ? startOf(after) : Infinity, RETRIES);
  });
  return (await Promise.all(heard)).flat();
}
