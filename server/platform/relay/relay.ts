// The `Relay` that every feature is handed, and helpers for state and background work that last as long as it does.
import type { EventEmitter } from 'node:events';
import type { Logger } from 'pino';
import type { RecordKind } from '../../../shared/contract/sync.ts';
import { shareRun } from '../../../shared/platform/share-run.ts';
import type { Settings } from '../settings/parse.ts';
import type { Database } from '../storage/database.ts';

/** What features tell each other without importing each other. A crash loses a signal, so each is only a hint. */
export interface Signals {
  /** A record was written or removed, and that is committed. */
  record: [kind: RecordKind, id: string];
  /** A job's spending changed. This comes inside the ledger's transaction, so a listener's writes commit with it. */
  spent: [jobId: string];
  /** A device was revoked or signed out. */
  revoked: [deviceId: string];
  /** A request was answered. `route` is its pattern, or `app` or `unknown`. */
  answered: [request: { method: string; route: string; status: number; seconds: number }];
  /** Something failed that should not have. It is logged already. */
  fault: [error: unknown, where: string];
}

/**
 * A function takes the part that it uses, as `Pick<Relay, 'db'>`, so a command or a worker can call it too. Only one
 * that reaches `perRelay` state takes the whole, since that state is found by the relay's identity.
 */
export interface Relay {
  readonly settings: Settings;
  readonly db: Database;
  readonly log: Logger;
  readonly signals: EventEmitter<Signals>;
  /** This signal is aborted when shutdown begins. */
  readonly stopping: AbortSignal;
  /** The address that phones use, with no trailing slash. */
  readonly publicUrl: string;
  /** Shutdown waits for `cleanUp`, then closes the database. */
  onStop(cleanUp: () => unknown): void;
}

/** State that exists once for each relay, made when it is first asked for. */
export function perRelay<Part>(make: (relay: Relay) => Part): (relay: Relay) => Part {
  const parts = new WeakMap<Relay, Part>();
  return (relay) => {
    if (!parts.has(relay)) parts.set(relay, make(relay));
    return parts.get(relay) as Part;
  };
}

/** Records an unexpected failure, unless shutdown caused it. */
export function reportFault(relay: Pick<Relay, 'signals' | 'log' | 'stopping'>, error: unknown, where: string): void {
  if (relay.stopping.aborted) return;
  relay.log.error({ err: error, where }, 'unexpected failure');
  relay.signals.emit('fault', error, where);
}

/**
 * Runs `work` now and then every `everyMs`, never two at once, until shutdown, which waits for it. A failure is
 * reported and the next run still comes. Returns a function that asks for a run now, and never rejects.
 */
export function repeat(
  relay: Pick<Relay, 'signals' | 'log' | 'stopping' | 'onStop'>,
  name: string,
  everyMs: number,
  work: () => unknown,
): () => Promise<void> {
  let timer: NodeJS.Timeout = setTimeout(() => void run(), 0);
  const run = shareRun(async () => {
    clearTimeout(timer);
    if (relay.stopping.aborted) return;
    try {
      await work();
    } catch (error) {
      reportFault(relay, error, name);
    }
    // A longer delay overflows the timer, which then fires at once.
    if (!relay.stopping.aborted) timer = setTimeout(() => void run(), Math.min(everyMs, 2 ** 31 - 1));
  });
  relay.onStop(run);
  return run;
}
