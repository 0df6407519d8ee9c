import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 8;

/** Splits a long loop into time slices: `if (slice.isDue()) await slice.pause()` lets the relay answer requests. */
export function timeSlicer(): { isDue: () => boolean; pause: () => Promise<void> } {
  let due = performance.now() + SLICE_MS;
  return {
    isDue: () => performance.now() > due,
    pause: async () => {
      await setImmediate();
      due = performance.now() + SLICE_MS;
    },
  };
}
