import { setInterval as every } from 'node:timers/promises';
import type { Executor } from '../../jobs/workers/executor.ts';
import type { JobReporter } from '../stack.ts';

const LOOK_MS = 1000;

/** Keeps the job's notice up to date with why no work is being done, until the returned controller is aborted. */
export function watchObstacles({ obstacle }: Pick<Executor, 'obstacle'>, reporter: JobReporter): AbortController {
  const watch = new AbortController();
  const look = async (): Promise<void> => {
    if (!obstacle) return;
    for await (const _ of every(LOOK_MS, null, { signal: watch.signal })) {
      const notice = await obstacle();
      if (!watch.signal.aborted) reporter.progress({ notice });
    }
  };
  look().catch(() => undefined);
  return watch;
}
