// WebVTT and SRT, read by one lenient rule: a cue is a timing line and the text up to the next.
import type { Segment } from '../../../shared/contract/episodes.ts';
import { cue, secondsOf } from './cue.ts';
import { decodeEntities } from './html.ts';

export const TIMING = /^[ \t]*(\d[\d:.,]{0,20})[ \t]*-{1,2}>[ \t]*(\d[\d:.,]{0,20})(?:[ \t].*)?$/m;
const VOICE = /<v(?:\.[^\s>]{1,80})?[ \t]([^<>]{0,200})>/;
// Only the formats' own tags are removed, since "a < b" and "<script>" are things that people say.
const STYLING = /<\/?(?:[bciuv]|lang|ruby|rt|font)(?:[.\s][^<>]{0,200})?>|<\d[\d:.]{3,14}>|\{\\[^{}]{1,40}\}/gi;

/** The lines between two timing lines, less the next cue's number or name and any comment or style block. */
function spokenIn(lines: string[], isLast: boolean, isNumbered: boolean): string {
  const last = lines.findLastIndex(Boolean);
  const isNumber = isNumbered && /^\d+$/.test(lines[last] ?? '');
  const isName = last === lines.length - 1 && lines[last - 1] === '' && (lines[0] !== '' || last === 1);
  const blocks = (!isLast && (isNumber || isName) ? lines.slice(0, last) : lines).join('\n').split(/\n{2,}/);
  return blocks.filter((block, index) => index === 0 || !/^(?:NOTE|STYLE|REGION)(?:\s|$)/.test(block)).join(' ');
}

export function readCaptions(text: string): Segment[] {
  const lines = text.split('\n').map((line) => line.trim());
  const timings = lines.flatMap((line, index) => (line.includes('->') && TIMING.test(line) ? index : []));
  const isNumbered = /^\d+$/.test(lines.slice(0, timings[0]).findLast(Boolean) ?? '');
  return timings.flatMap((at, order) => {
    const [, start = '', end = ''] = TIMING.exec(lines[at] ?? '') ?? [];
    const times = { startSeconds: secondsOf(start), endSeconds: secondsOf(end) };
    const next = timings[order + 1];
    // Splitting on the voice tag gives: text before any voice, then each voice and its text.
    const parts = spokenIn(lines.slice(at + 1, next), next === undefined, isNumbered).split(VOICE, 200);
    return parts.flatMap((part, index) => {
      if (index % 2 === 1 || (index === 0 && !part)) return [];
      return cue(decodeEntities(part.replace(STYLING, '')), {
        ...times,
        speaker: decodeEntities(parts[index - 1] ?? ''),
      });
    });
  });
}
