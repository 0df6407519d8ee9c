// An unexpected console error or warning fails the test that caused it. Property tests get a fixed seed, or the
// FUZZ_SEED and FUZZ_RUNS of a longer run.
import fc from 'fast-check';
import { afterAll, afterEach, expect, vi } from 'vitest';
import { cleanUp } from './clean-up.ts';

fc.configureGlobal({ seed: Number(process.env.FUZZ_SEED ?? 20261219), numRuns: Number(process.env.FUZZ_RUNS ?? 100) });

const said: unknown[][] = [];
console.error = console.warn = (...words) => void said.push(words);
afterEach(async () => {
  await cleanUp();
  expect(said.splice(0)).toEqual([]);
});

// The next file may run in this process.
afterAll(async () => {
  await cleanUp();
  vi.useRealTimers().unstubAllEnvs().restoreAllMocks();
});
