// The Podcasting 2.0 HTML transcript (cite, time, p), and pages that only have paragraphs.
import { decodeHTMLStrict } from 'entities';
import { Parser } from 'htmlparser2';
import type { Segment } from '../../../shared/contract/episodes.ts';
import { checkCount, cue, refusal, secondsOf } from './cue.ts';

/** The parser's work for each tag grows with the depth. */
const MAX_DEPTH = 2000;
const UNSPOKEN = new Set('title script style nav header footer aside noscript template svg button select'.split(' '));
const BLOCKS = new Set('p div li tr dd dt br h1 h2 h3 h4 h5 h6 blockquote section article pre cite time'.split(' '));

export const decodeEntities = (text: string): string => (text.includes('&') ? decodeHTMLStrict(text) : text);

/** `isMarked` says whether the page has the format's own `cite` or `time` elements. */
export function readHtml(html: string): { cues: Segment[]; isMarked: boolean } {
  const cues: Segment[] = [];
  let [text, hidden, marks, depth] = ['', 0, 0, 0];
  let next: { speaker?: string; startSeconds?: number | null } = {};
  const endBlock = (closed?: string): void => {
    const [said, seconds] = [text.trim(), closed === 'time' ? secondsOf(text.replace(/[[\]()]/g, '')) : null];
    text = '';
    if (!said) return;
    if (closed === 'cite' || seconds !== null) {
      marks++;
      next = { ...next, ...(seconds === null ? { speaker: said.replace(/:$/, '') } : { startSeconds: seconds }) };
    } else {
      // Text before the first `cite` or `time` is the page's own heading.
      if (marks > 0 && marks <= 2 && Object.keys(next).length === marks && cues.length < 10) cues.length = 0;
      checkCount(cues.push(cue(said, next)));
      next = {};
    }
  };
  new Parser({
    onopentagname(name) {
      if (++depth > MAX_DEPTH) throw refusal(`its markup is nested over ${MAX_DEPTH} levels deep`);
      if (UNSPOKEN.has(name)) hidden++;
      else if (BLOCKS.has(name)) endBlock();
    },
    ontext(piece) {
      if (hidden === 0) text += piece;
    },
    onclosetag(name) {
      depth--;
      if (UNSPOKEN.has(name)) hidden--;
      else if (BLOCKS.has(name)) endBlock(name);
    },
  }).end(html);
  endBlock();
  return { cues, isMarked: marks > 0 && marks * 10 >= cues.length };
}
