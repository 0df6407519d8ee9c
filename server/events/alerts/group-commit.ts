// Each commit waits for the disk. Writes that arrive together share one, which is what lets hooks come by the hundred.
import { perRelay, type Relay } from '../../platform/relay/relay.ts';

interface Write {
  work: () => unknown;
  resolve: (result: never) => void;
  reject: (error: unknown) => void;
}

const waitingOf = perRelay((): Write[] => []);

function commit(relay: Pick<Relay, 'db'>, writes: Write[]): void {
  try {
    const results = relay.db.transaction(() => writes.map(({ work }) => work()));
    writes.forEach(({ resolve }, index) => resolve(results[index] as never));
  } catch (error) {
    // Nothing was stored. The writes are retried one at a time, so that only the faulty one fails.
    if (writes.length === 1) writes[0]?.reject(error);
    else for (const write of writes) commit(relay, [write]);
  }
}

/** Resolves once `work` is on disk. If it throws, the others in its commit are stored without it. */
export function inNextCommit<Result>(relay: Relay, work: () => Result): Promise<Result> {
  const waiting = waitingOf(relay);
  if (waiting.length === 0) setImmediate(() => commit(relay, waiting.splice(0)));
  return new Promise((resolve, reject) => waiting.push({ work, resolve, reject }));
}
