import { connection, isUnreachable } from '../../common/device/api.ts';
import { markRead, recentUnread, sendReadMarks } from '../../common/device/read-marks.ts';
import { recordStorageFault } from '../../common/device/storage-health.ts';
import { pushAbility, renewalFault, renewPush } from './push.ts';

/** A phone resumes an app far more often than it launches one, so a return counts as a launch after this long. */
const RENEW_EVERY_MS = 10 * 60_000;
let renewedAt = -Infinity;

async function renewIfDue(): Promise<void> {
  const permissionChanged =
    'Notification' in window && isSecureContext && Notification.permission !== pushAbility.get();
  if (Date.now() - renewedAt < RENEW_EVERY_MS && !permissionChanged) return;
  renewedAt = Date.now();
  try {
    await renewPush();
    renewalFault.set(null);
  } catch (error) {
    if (isUnreachable(error)) renewedAt = -Infinity;
    else if (!recordStorageFault(error)) renewalFault.set(error);
  }
}

/** Safari opens a notification's link without telling the worker, so arriving at the link marks its event as read. */
async function markOpenEventsRead(): Promise<void> {
  const here = location.pathname + location.search;
  const ids = here === '/' ? [] : (await recentUnread()).filter(({ link }) => link === here).map(({ id }) => id);
  await (ids.length > 0 ? markRead({ ids }) : sendReadMarks());
}

function catchUp(): void {
  if (document.hidden) return;
  if (connection.get() === 'online') void renewIfDue();
  markOpenEventsRead().catch(recordStorageFault);
}

/** Runs at each launch of a paired app, and returns a function that stops it. `open` shows a path of the app. */
export function launchAlerts(open: (path: string) => void): () => void {
  const stopped = new AbortController();
  const onMessage = ({ data }: MessageEvent<{ open?: unknown } | null>): void => {
    if (typeof data?.open === 'string') open(data.open);
  };
  navigator.serviceWorker?.addEventListener('message', onMessage, { signal: stopped.signal });
  addEventListener('visibilitychange', catchUp, { signal: stopped.signal });
  const unsubscribe = connection.subscribe(catchUp);
  catchUp();
  return () => {
    stopped.abort();
    unsubscribe();
  };
}
