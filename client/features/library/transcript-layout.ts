// Lays a transcript out as one text, cut into paragraphs, and finds words and times in it.
import type { Quote, Segment } from '../../../shared/contract/episodes.ts';
import { finderOf, type Finder } from '../../../shared/platform/text/fold.ts';

/** Offsets in the text: `from` is included and `to` is not. */
export interface Span {
  from: number;
  to: number;
}

interface Line extends Span {
  startSeconds: number | null;
  doubtful?: true;
}

export interface Paragraph extends Omit<Line, 'doubtful'> {
  /** The speaker is set only on the paragraph where their turn starts. */
  speaker: string | null;
  lines: Line[];
}

export interface TranscriptLayout {
  text: string;
  find: Finder;
  paragraphs: Paragraph[];
  /** The lines that have a time, in the order of time. */
  timed: (Span & { startSeconds: number })[];
}

/** A paragraph ends at the first full stop after the usual length, and always at the longest. */
const LENGTH = { usual: 320, longest: 700 };
const MAX_MATCHES = 5000;
const SENTENCE_END = /[.!?…。！？؟।]["'”’)]*$/;
const UNSPACED_GAP = /(?<=[\u3001-\u30ff\u3400-\u9fff\uff01-\uff60]) (?=[\u3001-\u30ff\u3400-\u9fff\uff01-\uff60])/g;

/** Leaves single spaces, and none inside Chinese or Japanese, where a caption's line break would split a word. */
const tidy = (text: string): string => text.normalize('NFC').replace(/\s+/g, ' ').trim().replace(UNSPACED_GAP, '');

/** An untimed transcript can be a single segment. It is cut after a sentence, or else a word, or else anywhere. */
function piecesOf(text: string): string[] {
  const pieces: string[] = [];
  let from = 0;
  while (text.length - from > LENGTH.longest) {
    const tail = text.slice(from + LENGTH.usual, from + LENGTH.longest);
    const gap = /[.!?…؟।] |[。！？]/.exec(tail) ?? / /.exec(tail) ?? /[^\ud800-\udbff]/.exec(tail);
    const to = from + LENGTH.usual + (gap ? gap.index + gap[0].length : 0);
    pieces.push(text.slice(from, to));
    from = to;
  }
  return [...pieces, text.slice(from)];
}

export function layOut(segments: Segment[]): TranscriptLayout {
  const pieces: string[] = [];
  const paragraphs: Paragraph[] = [];
  let length = 0;
  let speaking: string | null = null;
  const spoken = segments.map((segment) => ({ ...segment, text: tidy(segment.text) })).filter(({ text }) => text);
  for (const [index, { text, speaker, startSeconds, doubtful }] of spoken.entries()) {
    const next = spoken[index + 1]?.text.charAt(0);
    const gap = next && tidy(`${text.slice(-1)} ${next}`).includes(' ') ? ' ' : '';
    for (const [number, piece] of piecesOf(text + gap).entries()) {
      const span = { from: length, to: length + piece.length, startSeconds: number === 0 ? startSeconds : null };
      const line = doubtful ? { ...span, doubtful } : span;
      const open = paragraphs.at(-1);
      const turn = speaker !== null && speaker !== speaking;
      const enough = SENTENCE_END.test(pieces.at(-1)?.trimEnd().slice(-8) ?? '') ? LENGTH.usual : LENGTH.longest;
      if (!open || turn || number > 0 || open.to - open.from >= enough) {
        paragraphs.push({ ...span, speaker: turn ? speaker : null, lines: [line] });
      } else {
        open.lines.push(line);
        open.to = line.to;
      }
      speaking = speaker ?? speaking;
      pieces.push(piece);
      length = line.to;
    }
  }
  const text = pieces.join('');
  const timed = paragraphs
    .flatMap(({ lines }) => lines)
    .filter((line): line is Span & { startSeconds: number } => line.startSeconds !== null)
    .sort((a, b) => a.startSeconds - b.startSeconds);
  return { text, find: finderOf(text), paragraphs, timed };
}

/** Where the words stand, whatever their case and accents, and across the ends of captions. */
export function findText({ find }: TranscriptLayout, words: string): Span[] {
  return find(tidy(words), MAX_MATCHES).map(([from, to]) => ({ from, to }));
}

/** The line being spoken at a moment, or the first one before it begins. Null in an untimed transcript. */
export function lineAt({ timed }: TranscriptLayout, seconds: number): Span | null {
  // A player lands a little short of the moment that it was sent to.
  return timed.findLast(({ startSeconds }) => startSeconds <= seconds + 0.05) ?? timed[0] ?? null;
}

/** The index of the span that is nearest to an offset. */
export function nearest(spans: Span[], offset: number): number {
  const distances = spans.map(({ from }) => Math.abs(from - offset));
  return Math.max(0, distances.indexOf(Math.min(...distances)));
}

/**
 * Finds the occurrence of a quote that is nearest to its time. If its words are not found, gives the line at that time.
 */
export function findQuote(layout: TranscriptLayout, quote: Pick<Quote, 'text' | 'startSeconds'>): Span | null {
  const line = quote.startSeconds === null ? null : lineAt(layout, quote.startSeconds);
  const spans = findText(layout, quote.text);
  return spans[nearest(spans, line?.from ?? 0)] ?? line;
}
