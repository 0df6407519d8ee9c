// Makes readable segments of cues that are single words, or that are pieces of one timed line.
import type { Segment } from '../../../shared/contract/episodes.ts';

const LONGEST_SECONDS = 15;
const LONGEST_TEXT = 400;
const PAUSE_SECONDS = 2;
const SENTENCE_END = /[.?!…。？！]["'”’)]?$/;
const UNSPACED = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}]/u;

function isWordLevel(cues: Segment[]): boolean {
  const words = cues.filter(({ text }) => !text.includes(' ') && (text.length <= 4 || !UNSPACED.test(text)));
  return cues.length >= 4 && words.length >= cues.length * 0.8;
}

function continues(last: Segment, next: Segment, wordLevel: boolean): boolean {
  if (last.speaker !== next.speaker || last.text.length > LONGEST_TEXT) return false;
  if (!wordLevel)
    return last.endSeconds !== null && last.startSeconds === next.startSeconds && last.endSeconds === next.endSeconds;
  const start = next.startSeconds ?? 0;
  return (
    !SENTENCE_END.test(last.text) &&
    start - (last.startSeconds ?? start) < LONGEST_SECONDS &&
    start - (last.endSeconds ?? start) < PAUSE_SECONDS
  );
}

export function mergeCues(cues: Segment[]): Segment[] {
  const wordLevel = isWordLevel(cues);
  const segments: Segment[] = [];
  for (const next of cues) {
    const last = segments.at(-1);
    if (last && continues(last, next, wordLevel)) {
      const isGlued = wordLevel && (/^[.,?!。、？！]+$/.test(next.text) || UNSPACED.test(next.text));
      last.text += isGlued ? next.text : ` ${next.text}`;
      last.endSeconds = next.endSeconds ?? last.endSeconds;
    } else segments.push({ ...next });
  }
  // A segment with no end of its own, or an impossible one, lasts until the next begins.
  return segments.map((segment, index) => {
    const { startSeconds } = segment;
    const ends = [segment.endSeconds, segments[index + 1]?.startSeconds ?? null];
    return {
      ...segment,
      endSeconds: ends.find((end) => startSeconds !== null && end !== null && end >= startSeconds) ?? null,
    };
  });
}
