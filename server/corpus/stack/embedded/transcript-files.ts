// A transcript as podcast_scraper stores one: a screenplay in plain text, and its segments with their offsets in it.
import type { Segment } from '../../../../shared/contract/episodes.ts';
import type { Position } from '../../../understanding/analysis/understanding.ts';

/** Offsets count code points, as Python does, so they differ from JavaScript's after an emoji. */
const lengthOf = (text: string): number => text.length - (text.match(/[\u{10000}-\u{10FFFF}]/gu)?.length ?? 0);

export interface StoredTranscript {
  text: string;
  segments: object[];
  length: number;
  offsetOf: (position: Position) => number;
}

/** A speaker's segments are joined by one space, so a quote that spans several still stands verbatim in the text. */
export function storedTranscript(segments: Segment[]): StoredTranscript {
  const parts: string[] = [];
  let length = 0;
  const stored = segments.map(({ startSeconds, endSeconds, speaker, text, doubtful }, index) => {
    const goesOn = index > 0 && segments[index - 1]?.speaker === speaker;
    const lead = goesOn ? ' ' : `${index > 0 ? '\n' : ''}${speaker ? `${speaker}: ` : ''}`;
    const start = length + lengthOf(lead);
    length = start + lengthOf(text);
    parts.push(lead, text);
    return {
      start: startSeconds,
      end: endSeconds,
      speaker_label: speaker,
      text,
      char_start: start,
      char_end: length,
      doubtful,
    };
  });
  return {
    text: `${parts.join('')}\n`,
    segments: stored,
    length,
    offsetOf: ({ segment, offset }) =>
      (stored[segment]?.char_start ?? 0) + lengthOf(stored[segment]?.text.slice(0, offset) ?? ''),
  };
}
