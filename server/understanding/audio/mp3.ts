// Cuts an MP3 into parts between frames, at pauses. A frame's header gives its exact length in time, so only the few
// seconds in which a pause is looked for are decoded.
import { pauseIn } from './decode.ts';

const KILOBITS = {
  mpeg1: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  later: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
const SAMPLE_RATES = [44_100, 48_000, 32_000];
/** Two of the longest frames, so that one and the header after it are always in view. */
const LOOK_AHEAD = 2 * 1441;
/** A pause is looked for in this much of a full part's end, and in a quarter of it at most. */
const SEARCHED_SECONDS = 8;
const LEAST_SEARCHED_SECONDS = 1;
/** Providers refuse a clip of a few frames, and no word fits in one. */
const SHORTEST_SECONDS = 0.3;

export interface AudioPart {
  /** The bytes are valid only until the next part is asked for. */
  bytes: Buffer;
  startSeconds: number;
  /** The length is null when the file was not read closely enough to know. */
  seconds: number | null;
}

export interface Mp3Part extends AudioPart {
  seconds: number;
  /** Where the part lies in the file, with any tags between its frames. */
  from: number;
  to: number;
}

interface Header {
  length: number;
  seconds: number;
  sampleRate: number;
}

interface Frame extends Header {
  /** The frame's offset in the file. */
  from: number;
}

function frameAt(bytes: Buffer, at: number): Header | null {
  const [second = 0, third = 0] = [bytes[at + 1], bytes[at + 2]];
  const version = (second >> 3) & 3;
  if (bytes[at] !== 0xff || (second & 0xe6) !== 0xe2 || version === 1) return null;
  const kilobits = KILOBITS[version === 3 ? 'mpeg1' : 'later'][third >> 4];
  const rate = SAMPLE_RATES[(third >> 2) & 3];
  if (!kilobits || !rate) return null;
  const sampleRate = rate / (version === 3 ? 1 : version === 2 ? 2 : 4);
  const seconds = (version === 3 ? 1152 : 576) / sampleRate;
  return { length: Math.floor(seconds * kilobits * 125 + 1e-6) + ((third >> 1) & 1), seconds, sampleRate };
}

/** A tag may hold cover art, whose bytes can look like frames. Inserted advertisements bring tags mid-file too. */
export function tagLengthAt(bytes: Buffer, at: number): number {
  if (bytes[at] !== 0x49 || at + 10 > bytes.length || bytes.toString('latin1', at, at + 3) !== 'ID3') return 0;
  const size = bytes.subarray(at + 6, at + 10);
  return bytes[at + 3]! > 4 || size.some((byte) => byte > 0x7f)
    ? 0
    : 10 + size.reduce((sum, byte) => sum * 128 + byte, 0);
}

/** An encoder's opening frame is silent and states the whole file's length, which would be false of a part. */
const isHeaderFrame = (frame: Buffer): boolean => /Xing|Info|VBRI/.test(frame.toString('latin1', 13, 42));

/** Gives the frames of sound in each read, with the bytes that hold them and where those begin in the file. */
async function* framesIn(
  source: AsyncIterable<Buffer> | Iterable<Buffer>,
): AsyncGenerator<{ frames: Frame[]; bytes: Buffer; start: number }> {
  let bytes: Buffer = Buffer.alloc(0);
  let [start, at, inStep] = [0, 0, false];
  const scan = (margin: number): Frame[] => {
    const frames: Frame[] = [];
    while (at < bytes.length - margin) {
      const frame = frameAt(bytes, at);
      // One header can be chance. Out of step, it counts only when another follows.
      if (!frame || at + frame.length > bytes.length || (!inStep && !frameAt(bytes, at + frame.length))) {
        at += tagLengthAt(bytes, at) || 1;
        inStep = false;
        continue;
      }
      if (inStep || !isHeaderFrame(bytes.subarray(at))) frames.push({ ...frame, from: start + at });
      at += frame.length;
      inStep = true;
    }
    return frames;
  };
  for await (const chunk of source) {
    const passed = Math.min(at, bytes.length);
    [bytes, start, at] = [Buffer.concat([bytes.subarray(passed), chunk]), start + passed, at - passed];
    yield { frames: scan(LOOK_AHEAD), bytes, start };
  }
  yield { frames: scan(0), bytes, start };
}

/** The frames in some bytes of a file, without the tags and damage between them. */
export async function framesOnly(source: Buffer): Promise<Buffer> {
  const kept: Buffer[] = [];
  for await (const { frames, bytes, start } of framesIn([source])) {
    for (const { from, length } of frames) kept.push(bytes.subarray(from - start, from - start + length));
  }
  return Buffer.concat(kept);
}

const lengthOf = (frames: Frame[]): number => frames.reduce((sum, { length }) => sum + length, 0);

/** How many of a full part's frames lie before the pause near its end. That is all of them when there is no pause. */
async function framesBeforePause(frames: Frame[], bytes: Buffer): Promise<number> {
  const each = frames[0]?.seconds ?? 1;
  const unsearched = frames.length - Math.floor(Math.min(SEARCHED_SECONDS / each, frames.length / 4));
  if ((frames.length - unsearched) * each < LEAST_SEARCHED_SECONDS) return frames.length;
  const beforeEnd = await pauseIn(bytes.subarray(lengthOf(frames.slice(0, unsearched))));
  return Math.max(unsearched, frames.length - Math.round((beforeEnd ?? 0) / each));
}

/** Gives nothing for a file that has no MP3 frames. Each part has one sample rate, which an inserted advertisement may not share. */
export async function* splitMp3(
  source: AsyncIterable<Buffer> | Iterable<Buffer>,
  limits: { bytes: number; seconds: number },
): AsyncGenerator<Mp3Part> {
  const held = Buffer.allocUnsafe(limits.bytes);
  const waiting: Frame[] = [];
  let [size, startSeconds] = [0, 0];
  function* release(amount: number): Generator<Mp3Part> {
    const frames = waiting.splice(0, amount);
    const [first, last, length] = [frames[0], frames.at(-1), lengthOf(frames)];
    if (!first || !last) return;
    const seconds = first.seconds * frames.length;
    if (seconds >= SHORTEST_SECONDS) {
      yield { bytes: held.subarray(0, length), startSeconds, seconds, from: first.from, to: last.from + last.length };
    }
    held.copyWithin(0, length, size);
    [size, startSeconds] = [size - length, startSeconds + seconds];
  }
  for await (const { frames, bytes, start } of framesIn(source)) {
    for (const frame of frames) {
      if (waiting[0] && waiting[0].sampleRate !== frame.sampleRate) yield* release(waiting.length);
      if (size + frame.length > limits.bytes || waiting.length * frame.seconds >= limits.seconds) {
        yield* release(await framesBeforePause(waiting, held.subarray(0, size)));
      }
      size += bytes.copy(held, size, frame.from - start, frame.from - start + frame.length);
      waiting.push(frame);
    }
  }
  yield* release(waiting.length);
}
