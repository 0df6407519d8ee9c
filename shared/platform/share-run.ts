/**
 * Runs `work` one at a time. Callers who arrive during a run share the one run that follows it, so each caller's
 * promise is of a run that began after its call.
 */
export function shareRun<Result>(work: () => Promise<Result>): () => Promise<Result> {
  let running: Promise<Result> | null = null;
  let following: Promise<Result> | null = null;
  const start = (): Promise<Result> => {
    following = null;
    const run = work().finally(() => {
      if (running === run) running = null;
    });
    running = run;
    return run;
  };
  return () => following ?? (running ? (following = running.then(start, start)) : start());
}
