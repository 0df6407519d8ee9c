// The model gives no times within a piece. Its sentences are spread over the moments when somebody spoke, by their
// length, and each then begins after the nearest pause.
import { endOf, spokenSecondsOf, startOf, type Piece, type Span } from './pieces.ts';

/** How far a sentence's start may move to meet a pause, in seconds of speech. */
const REACH = 1.2;
const SENTENCE_END = /(?<=[.?!…]["”']?)(?<!\b(?:Mr|Mrs|Ms|Dr|St|Prof|vs|\p{Lu})\.) (?=["“']?[\p{Lu}\p{N}])/u;

export interface TimedText {
  start: number;
  end: number;
  text: string;
}

/** Where one sentence ends and the next begins, when that is after so many seconds of speech. */
function breakAfter(piece: Piece, spoken: number): Span {
  let [before, exact] = [0, startOf(piece)];
  let nearest: { pause: Span; cost: number } | undefined;
  for (const [index, [start, end]] of piece.entries()) {
    if (before <= spoken) exact = Math.min(end, start + spoken - before);
    before += end - start;
    const [next, distance] = [piece[index + 1], Math.abs(before - spoken)];
    if (!next || distance > REACH) continue;
    const cost = distance - Math.min(0.6, next[0] - end);
    if (cost < (nearest?.cost ?? Infinity)) nearest = { pause: [end, next[0]], cost };
  }
  return nearest?.pause ?? [exact, exact];
}

/** The sentences are in order, none is empty in time, and together they lie within the piece. */
export function timedSentences(text: string, piece: Piece): TimedText[] {
  const sentences: TimedText[] = [];
  let [start, letters, held] = [startOf(piece), 0, ''];
  for (const sentence of text.split(SENTENCE_END)) {
    letters += sentence.length + 1;
    held += held ? ` ${sentence}` : sentence;
    const [end, next] = breakAfter(piece, (spokenSecondsOf(piece) * letters) / text.length);
    // Two sentences that claim the same pause stay together.
    if (letters > text.length || end <= start || next >= endOf(piece)) continue;
    sentences.push({ start, end, text: held });
    [start, held] = [next, ''];
  }
  return [...sentences, { start, end: endOf(piece), text: held }];
}
