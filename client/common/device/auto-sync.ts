// Decides when to sync: at launch, on return to the app, when the network is back, when the relay signals a change, and
// by polling.
import { pathOf } from '../../../shared/platform/request.ts';
import { sendActions } from './actions.ts';
import { connection } from './api.ts';
import { db } from './database.ts';
import { recordStorageFault } from './storage-health.ts';
import { sync } from './sync.ts';

const TICK_MS = 2500;
/** The relay sends a heartbeat every 20 s. A stream that is silent for longer is being held back by a proxy. */
const SILENCE_MS = 45_000;
const POLL_MS = { streaming: 60_000, idle: 10_000, busy: TICK_MS };

/** Starts syncing, and returns a function that stops it. */
export function startAutoSync(): () => void {
  let stream: EventSource | null = null;
  let [heardAt, openedAt, refreshedAt] = [-Infinity, -Infinity, -Infinity];

  const closeStream = (): void => {
    stream?.close();
    stream = null;
    heardAt = -Infinity;
  };

  const openStream = (): void => {
    closeStream();
    openedAt = performance.now();
    stream = new EventSource(pathOf('GET /api/live'));
    const heard = (event: Event): void => {
      // The first message also starts a sync, since something may have changed before the stream opened.
      if (event.type === 'changed' || heardAt < openedAt) void sync();
      heardAt = performance.now();
    };
    stream.addEventListener('alive', heard);
    stream.addEventListener('changed', heard);
    stream.addEventListener('error', () => {
      closeStream();
      refreshedAt = -Infinity;
    });
  };

  const refresh = async (): Promise<void> => {
    if (document.hidden) return closeStream();
    refreshedAt = performance.now();
    await Promise.all([sync(), sendActions().catch(recordStorageFault)]);
    const silent = performance.now() - Math.max(heardAt, openedAt) > SILENCE_MS;
    if (!stopped.signal.aborted && connection.get() === 'online' && (!stream || silent)) openStream();
  };

  const tick = async (): Promise<void> => {
    const streaming = performance.now() - heardAt < SILENCE_MS && connection.get() === 'online';
    const waiting = await db.actions.filter((action) => !action.refusal).count();
    // A job that listens can take hours, and has news only now and then.
    const brief = db.jobs
      .where('state')
      .anyOf('queued', 'running')
      .filter(({ listening }) => !listening);
    const busy = waiting > 0 || (!streaming && (await brief.count()) > 0);
    const every = POLL_MS[busy ? 'busy' : streaming ? 'streaming' : 'idle'];
    if (performance.now() - refreshedAt >= every - 100) await refresh();
  };

  const stopped = new AbortController();
  const timer = setInterval(() => void tick().catch(recordStorageFault), TICK_MS);
  for (const event of ['online', 'offline', 'visibilitychange']) {
    addEventListener(event, () => void refresh(), { signal: stopped.signal });
  }
  void refresh();
  return () => {
    stopped.abort();
    clearInterval(timer);
    closeStream();
  };
}
