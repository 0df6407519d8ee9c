import { setImmediate } from 'node:timers/promises';

const TURN_MS = 8;

/** For a long loop on the relay's thread: `if (pace.isDue()) await pace.pause()` lets requests be answered meanwhile. */
export function pacer(): { isDue: () => boolean; pause: () => Promise<void> } {
  let due = performance.now() + TURN_MS;
  return {
    isDue: () => performance.now() > due,
    pause: async () => {
      await setImmediate();
      due = performance.now() + TURN_MS;
    },
  };
}
