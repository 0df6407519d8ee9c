// MP3 frames as sound, with no other program.
import { loudnessOf, quietestOf } from './loudness.ts';

const BYTES_AT_ONCE = 2 ** 15;
const STEP_SECONDS = 0.05;
const PAUSE_STEPS = 6;
/** Frames lean on those before them, so what is decoded from the middle of a file begins with a false silence. */
const UNSETTLED_STEPS = 10;

export interface Sound {
  samples: Float32Array;
  sampleRate: number;
}

/** A miswired recording has one channel upside down, and adding the two would silence it. */
function mono(left: Float32Array, right: Float32Array): Float32Array {
  let [shared, all] = [0, 0];
  for (let at = 0; at < left.length; at += 16) {
    shared += left[at]! * right[at]!;
    all += left[at]! ** 2 + right[at]! ** 2;
  }
  const sign = shared < -all / 4 ? -1 : 1;
  for (let at = 0; at < left.length; at++) left[at] = (left[at]! + sign * right[at]!) / 2;
  return left;
}

/** Gives mono sound, a few seconds at a time. */
export async function* decodeMp3(frames: Uint8Array): AsyncGenerator<Sound> {
  const { MPEGDecoder } = await import('mpg123-decoder');
  const decoder = new MPEGDecoder({ enableGapless: false });
  await decoder.ready;
  try {
    for (let at = 0; at < frames.length; at += BYTES_AT_ONCE) {
      const { channelData, sampleRate } = decoder.decode(frames.subarray(at, at + BYTES_AT_ONCE));
      const [left, right] = channelData;
      if (left?.length && right) yield { samples: mono(left, right), sampleRate };
    }
  } finally {
    decoder.free();
  }
}

export function joinSamples(chunks: Float32Array[]): Float32Array {
  const all = new Float32Array(chunks.reduce((sum, { length }) => sum + length, 0));
  chunks.reduce((at, chunk) => (all.set(chunk, at), at + chunk.length), 0);
  return all;
}

/** How many seconds before the end of these frames their quietest moment is, or null when they are silent throughout. */
export async function pauseIn(frames: Uint8Array): Promise<number | null> {
  const sounds: Sound[] = [];
  for await (const sound of decodeMp3(frames)) sounds.push(sound);
  const step = Math.round((sounds[0]?.sampleRate ?? 0) * STEP_SECONDS);
  const steps = loudnessOf(joinSamples(sounds.map(({ samples }) => samples)), step || 1).slice(UNSETTLED_STEPS);
  if (steps.length < PAUSE_STEPS || steps.every((loudness) => loudness === 0)) return null;
  return (steps.length - quietestOf(steps, PAUSE_STEPS)) * STEP_SECONDS;
}
