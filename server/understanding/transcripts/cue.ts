import type { Segment } from '../../../shared/contract/episodes.ts';
import { Problem } from '../../../shared/platform/problem.ts';

/** The most lines, paragraphs or segments that are read. Ten hours with a cue for each word have fewer. */
export const MAX_PARTS = 500_000;

export const refusal = (why: string): Problem => new Problem('not-a-transcript', `This is not a transcript: ${why}.`);

export function checkCount(parts: number): void {
  if (parts > MAX_PARTS) throw refusal(`it has over ${MAX_PARTS.toLocaleString('en-US')} lines or segments`);
}

const TIME = /^(?:(?:(\d{1,3}):)?(\d{1,3}):)?(\d{1,6})(?:[.,:](\d{1,9}))?$/;

/** Reads `1:02:03.5`, `02:03,500` and bare seconds. */
export function secondsOf(time: string): number | null {
  const [, hours = '0', minutes = '0', seconds, fraction = '0'] = TIME.exec(time.trim()) ?? [];
  if (seconds === undefined) return null;
  return toMilliseconds(Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds) + Number(`0.${fraction}`));
}

export const toMilliseconds = (seconds: number): number => Math.round(seconds * 1000) / 1000;

/** The text on one line, with single spaces and no control characters. */
export const oneLine = (text: string): string => text.replace(/[\s\p{Cc}\u200b]+/gu, ' ').trim();

export function cue(text: string, known: Partial<Omit<Segment, 'text'>> = {}): Segment {
  const { startSeconds = null, endSeconds = null, speaker } = known;
  return { startSeconds, endSeconds, speaker: oneLine(speaker ?? '').slice(0, 100) || null, text: oneLine(text) };
}
