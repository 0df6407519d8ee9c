// How loud sound is from moment to moment.

/** The root mean square of each `step` samples. */
export function loudnessOf(samples: Float32Array, step: number): number[] {
  return Array.from({ length: Math.ceil(samples.length / step) }, (_, index) => {
    const end = Math.min(samples.length, (index + 1) * step);
    let sum = 0;
    for (let at = index * step; at < end; at++) sum += samples[at]! ** 2;
    return Math.sqrt(sum / (end - index * step));
  });
}

/** The middle of the quietest run of `width` steps, counted in steps. */
export function quietestOf(steps: number[], width: number): number {
  let [best, least] = [0, Infinity];
  for (let at = 0; at + width <= steps.length; at++) {
    const sum = steps.slice(at, at + width).reduce((a, b) => a + b);
    if (sum < least) [best, least] = [at, sum];
  }
  return best + Math.min(width, steps.length) / 2;
}
