// Reads a transcript by what is in it: publishers' file names and content types are often wrong.
import type { Segment } from '../../../shared/contract/episodes.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { decodeText } from '../../../shared/platform/text/decode.ts';
import { readCaptions, TIMING } from './captions.ts';
import { checkCount, MAX_PARTS, refusal } from './cue.ts';
import { readHtml } from './html.ts';
import { readJson } from './json.ts';
import { mergeCues } from './merge.ts';
import { readLines } from './plain.ts';
import { withSpeakers } from './speakers.ts';

export const MAX_TRANSCRIPT_BYTES = 20 * 2 ** 20;
/** A page with no speakers, no times and less prose than this is an error page or a sign-in form. */
const LEAST_PAGE_WORDS = 150;

function fromJson(text: string): Segment[] {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw refusal('its JSON is broken or cut short');
  }
  return readJson(json);
}

function fromPage(html: string): Segment[] {
  const { cues, isMarked } = readHtml(html);
  if (isMarked) return cues;
  const lines = withSpeakers(readLines(cues.map(({ text }) => text)));
  const firstSpoken = lines.findIndex(({ speaker, startSeconds }) => speaker !== null || startSeconds !== null);
  if (firstSpoken >= 0 && lines.length - firstSpoken > 1) return lines.slice(firstSpoken);
  const prose = lines.map(({ text }) => text.split(' ').length).filter((words) => words >= 8);
  if (prose.reduce((sum, words) => sum + words, 0) < LEAST_PAGE_WORDS) throw refusal('it is a web page with no speech');
  return lines;
}

/** A file that was pasted together by hand may keep a code fence or a comment above its JSON. */
function unwrapped(text: string): string {
  const inside = text.startsWith('```') ? text.replace(/^```.*\n|```$/g, '').trim() : text;
  return inside.replace(/^(?:(?:\/\/|#).*\n){1,20}(?=[{[]\s*["{])/, '');
}

function cuesIn(text: string): Segment[] {
  const opening = text.slice(0, 20_000);
  if (/^(?:%PDF|ID3|PK\p{Cc})|\0/u.test(opening)) throw refusal('it is not a text file');
  if (/^(?:\{\s*["}]|\[\s*[{\]])/.test(opening)) return fromJson(text);
  checkCount(text.split('\n', MAX_PARTS + 1).length);
  if (opening.startsWith('WEBVTT') || (!opening.startsWith('<') && TIMING.test(opening))) return readCaptions(text);
  if (/^(?:<\?[^>]*>\s*)*<(?:rss|feed|Error)[\s>]/.test(opening)) throw refusal('it is XML of another kind');
  if (/^<[!?a-z]|<\/(?:p|cite)>/i.test(opening)) return fromPage(text);
  return readLines(text.split('\n'));
}

/** The file's own cues, before any are merged. */
export function readCues(bytes: Uint8Array, contentType?: string | null): Segment[] {
  if (bytes.length > MAX_TRANSCRIPT_BYTES) throw new Problem('too-large', 'The transcript is over 20 MB.');
  const text = decodeText(bytes, contentType)
    .replace(/\r{0,2}\n|\r/g, '\n')
    .trim();
  const cues = withSpeakers(cuesIn(unwrapped(text))).filter((each) => each.text);
  if (cues.length === 0) throw refusal('it has no words in it');
  return cues;
}

export function parseTranscript(bytes: Uint8Array, contentType?: string | null): Segment[] {
  return mergeCues(readCues(bytes, contentType));
}
