// A transcript as one running text, and the way back from a stretch of it to segments and times.
import type { Segment } from '../../../../shared/contract/episodes.ts';
import type { FoundQuote } from '../understanding.ts';
import { ENGLISH } from './language.ts';
import { isOrdinary } from './lexicon.ts';
import { sentenceSpans, type Span } from './sentences.ts';

/** A "sentence" longer than this is speech that nobody punctuated. */
const RUN_ON = 420;
const PIECE = 140;

export class Speech {
  /**
   * The segments, with a space between them and a line break where the speaker changes. A doubtful segment is an empty
   * line, so nothing can be drawn from it and no sentence or quote reaches across it.
   */
  readonly text: string;
  private readonly starts: number[] = [];

  constructor(readonly segments: Segment[]) {
    let length = 0;
    this.text = segments
      .map(({ text: words, speaker, doubtful }, index) => {
        const before = segments[index - 1];
        const text = doubtful ? '' : words;
        const gap = !before ? '' : speaker === before.speaker && !doubtful && !before.doubtful ? ' ' : '\n';
        this.starts.push(length + gap.length);
        length += gap.length + text.length;
        return gap + text;
      })
      .join('');
  }

  private indexAt(offset: number): number {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((this.starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  segmentAt(offset: number): Segment | undefined {
    return this.segments[this.indexAt(offset)];
  }

  /** Cuts a run-on where segments end, which is usually where the speaker drew breath. */
  private piecesOf([start, end]: Span): Span[] {
    if (end - start <= RUN_ON) return [[start, end]];
    const pieces: Span[] = [];
    while (end - start > PIECE * 2) {
      const next = this.starts[this.indexAt(start + PIECE) + 1] ?? Infinity;
      const cut =
        next - start <= RUN_ON ? next - 1 : start + PIECE + this.text.slice(start + PIECE, start + RUN_ON).indexOf(' ');
      if (cut >= end) break;
      pieces.push([start, cut]);
      start = this.text[cut] === ' ' ? cut + 1 : cut;
    }
    return [...pieces, [start, end]];
  }

  /** A recogniser starts afresh with a capital after a pause, often with no full stop before it. */
  private cutAtPauses([start, end]: Span): Span[] {
    const pieces: Span[] = [];
    for (let index = this.indexAt(start) + 1; (this.starts[index] ?? end) < end; index++) {
      const next = this.starts[index]!;
      const word = /^(?:A\b|\p{Lu}\p{Ll}+)/u.exec(this.text.slice(next, next + 30))?.[0] ?? '';
      if (this.text[next - 2] === ',' || (!isOrdinary(word.toLowerCase()) && !ENGLISH.has(word.toLowerCase())))
        continue;
      pieces.push([start, next - 1]);
      start = next;
    }
    return [...pieces, [start, end]];
  }

  /** The sentences that start within the first `limit` characters. None spans two speakers. */
  sentences(limit: number, isCutAtPauses = false): Span[] {
    return [...this.text.slice(0, limit).matchAll(/[^\n]+/g)].flatMap(({ 0: turn, index }) =>
      sentenceSpans(turn)
        .map(([start, end]): Span => [index + start, index + end])
        .flatMap((span) => (isCutAtPauses ? this.cutAtPauses(span) : [span]))
        .flatMap((span) => this.piecesOf(span)),
    );
  }

  quote([start, end]: Span): FoundQuote {
    const [first, last] = [this.indexAt(start), this.indexAt(end - 1)];
    return {
      text: this.text.slice(start, end),
      from: { segment: first, offset: start - (this.starts[first] ?? 0) },
      to: { segment: last, offset: end - (this.starts[last] ?? 0) },
      startSeconds: this.segments[first]?.startSeconds ?? null,
      endSeconds: this.segments[last]?.endSeconds ?? null,
      speaker: this.segments[first]?.speaker ?? null,
    };
  }
}
