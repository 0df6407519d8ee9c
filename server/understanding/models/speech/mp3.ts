// Cuts an MP3 into parts between frames. Each frame decodes on its own and has an exact length in time, so this needs no decoder.

const KILOBITS = {
  mpeg1: [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  later: [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
};
const SAMPLE_RATES = [44_100, 48_000, 32_000];
/** Two of the longest frames, so that one and the header after it are always in view. */
const LOOK_AHEAD = 2 * 1441;

export interface AudioPart {
  /** The bytes are valid only until the next part is asked for. */
  bytes: Buffer;
  startSeconds: number;
  /** The length is null when the file was not read closely enough to know. */
  seconds: number | null;
}

function frameAt(bytes: Buffer, at: number): { length: number; seconds: number } | null {
  const [second = 0, third = 0] = [bytes[at + 1], bytes[at + 2]];
  const version = (second >> 3) & 3;
  if (bytes[at] !== 0xff || (second & 0xe6) !== 0xe2 || version === 1) return null;
  const kilobits = KILOBITS[version === 3 ? 'mpeg1' : 'later'][third >> 4];
  const rate = SAMPLE_RATES[(third >> 2) & 3];
  if (!kilobits || !rate) return null;
  const seconds = (version === 3 ? 1152 : 576) / (rate / (version === 3 ? 1 : version === 2 ? 2 : 4));
  return { length: Math.floor(seconds * kilobits * 125 + 1e-6) + ((third >> 1) & 1), seconds };
}

/** A tag may hold cover art, whose bytes can look like frames. Inserted advertisements bring tags mid-file too. */
function tagLengthAt(bytes: Buffer, at: number): number {
  if (bytes[at] !== 0x49 || at + 10 > bytes.length || bytes.toString('latin1', at, at + 3) !== 'ID3') return 0;
  const size = bytes.subarray(at + 6, at + 10);
  return bytes[at + 3]! > 4 || size.some((byte) => byte > 0x7f)
    ? 0
    : 10 + size.reduce((sum, byte) => sum * 128 + byte, 0);
}

/** An encoder's opening frame is silent and states the whole file's length, which would be false of a part. */
const isHeaderFrame = (frame: Buffer): boolean => /Xing|Info|VBRI/.test(frame.toString('latin1', 13, 42));

/** Gives nothing for a file that has no MP3 frames. */
export async function* splitMp3(
  source: AsyncIterable<Buffer>,
  limits: { bytes: number; seconds: number },
): AsyncGenerator<AudioPart> {
  const part = Buffer.allocUnsafe(limits.bytes);
  let rest: Buffer = Buffer.alloc(0);
  let [at, size, seconds, startSeconds, inStep] = [0, 0, 0, 0, false];
  function* emitParts(margin: number): Generator<AudioPart> {
    while (at < rest.length - margin) {
      const frame = frameAt(rest, at);
      // One header can be chance. Out of step, it counts only when another follows.
      if (!frame || at + frame.length > rest.length || (!inStep && !frameAt(rest, at + frame.length))) {
        at += tagLengthAt(rest, at) || 1;
        inStep = false;
        continue;
      }
      if (size + frame.length > limits.bytes || seconds >= limits.seconds) {
        yield { bytes: part.subarray(0, size), startSeconds, seconds };
        [size, seconds, startSeconds] = [0, 0, startSeconds + seconds];
      }
      if (inStep || !isHeaderFrame(rest.subarray(at))) {
        size += rest.copy(part, size, at, at + frame.length);
        seconds += frame.seconds;
      }
      at += frame.length;
      inStep = true;
    }
  }
  for await (const chunk of source) {
    [rest, at] = [Buffer.concat([rest.subarray(at), chunk]), Math.max(0, at - rest.length)];
    yield* emitParts(LOOK_AHEAD);
  }
  yield* emitParts(0);
  // Providers refuse a clip of a few frames, and no word fits in one.
  if (seconds >= 0.3) yield { bytes: part.subarray(0, size), startSeconds, seconds };
}
