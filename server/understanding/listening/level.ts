// Brings every voice to one loudness. The models miss quiet speech, and a guest is often far quieter than the host.
import { loudnessOf } from '../audio/loudness.ts';

const STEP_SECONDS = 0.1;
/** The gain follows the loudest moment within this many steps on either side, so it does not rise between words. */
const REACH = 15;
const TARGET = 0.3;
/** Nothing is raised more than this much beyond the recording's loud passages, or silence would turn into noise. */
const MOST_EVENING = 10;
const MOST_GAIN = 1000;

/** Changes the samples in place. */
export function level(samples: Float32Array, sampleRate: number): void {
  const step = sampleRate * STEP_SECONDS;
  const steps = loudnessOf(samples, step);
  const loud = steps.toSorted((a, b) => a - b)[Math.floor(steps.length * 0.9)] ?? 0;
  const floor = Math.max(loud / MOST_EVENING, TARGET / MOST_GAIN);
  const around = (values: number[], index: number): number[] =>
    values.slice(Math.max(0, index - REACH), index + REACH + 1);
  const peaks = steps.map((_, index) => Math.log(Math.max(floor, ...around(steps, index))));
  const gains = peaks.map((_, index) => {
    const near = around(peaks, index);
    return TARGET / Math.exp(near.reduce((a, b) => a + b) / near.length);
  });
  for (const [index, gain] of gains.entries()) {
    const slope = ((gains[index + 1] ?? gain) - gain) / step;
    const [start, end] = [index * step, Math.min(samples.length, (index + 1) * step)];
    for (let at = start; at < end; at++) samples[at] = samples[at]! * (gain + slope * (at - start));
  }
}
