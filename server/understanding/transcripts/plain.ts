// Plain text, where a time and a speaker may open a paragraph or stand on a line above it.
import type { Segment } from '../../../shared/contract/episodes.ts';
import { cue, secondsOf } from './cue.ts';
import { isLabel } from './speakers.ts';

const STAMP = String.raw`[[(]?(\d{1,3}:\d{2}(?::\d{2})?(?:[.,]\d{1,3})?)(?: ?[-–] ?\d{1,3}:[\d:.,]{2,9})?[\])]?`;
const TIME_FIRST = new RegExp(`^${STAMP}(?:[ :–-]+|$)`);
const NAME_FIRST = new RegExp(String.raw`^([^:[(]{1,60}?):? ${STAMP}(:? |:?$)`);

function markOf(line: string): { startSeconds: number | null; speaker?: string; rest: string } | null {
  const timed = TIME_FIRST.exec(line);
  if (timed) return { startSeconds: secondsOf(timed[1] ?? ''), rest: line.slice(timed[0].length) };
  const [whole = '', speaker = '', time = ''] = NAME_FIRST.exec(line) ?? [];
  // "At 10:30 we left" has neither a bracket nor a colon around its time.
  const isSetOff = whole === line || /[[(]|: /.test(whole);
  if (!isSetOff || !isLabel(speaker)) return null;
  return { startSeconds: secondsOf(time), speaker, rest: line.slice(whole.length) };
}

export function readLines(lines: string[]): Segment[] {
  const cues: Segment[] = [];
  let waiting: Partial<Segment> = {};
  for (const line of lines.map((each) => cue(each).text).filter(Boolean)) {
    const { rest, ...mark } = markOf(line) ?? { rest: line };
    waiting = { ...waiting, ...mark };
    if (rest.endsWith(':') && isLabel(rest.slice(0, -1))) waiting.speaker = rest.slice(0, -1);
    else if (rest) {
      cues.push(cue(rest, waiting));
      waiting = {};
    }
  }
  return cues;
}
