import { paths } from '../../shared/platform/paths.ts';
import { messageOf } from '../../shared/platform/problem.ts';
import { muteAlerts, retryJob, type StartedAction } from '../common/device/event-actions.ts';
import { markRead, recentUnread, showBadge } from '../common/device/read-marks.ts';
import { eventIn, readPush } from './read-push.ts';

declare const self: ServiceWorkerGlobalScope;

/** An open window is told where to go, which keeps its state and its audio. */
async function open(link: string): Promise<void> {
  const [window] = link.startsWith('/') ? await self.clients.matchAll({ type: 'window' }) : [];
  window?.postMessage({ open: link });
  await (window ? window.focus() : self.clients.openWindow(link));
}

/** Runs a notification's action. With no window to report in, a failure or a delay becomes a new notification. */
async function runAction({ label, outcome }: StartedAction): Promise<void> {
  const trouble = await outcome.then(
    ({ state }) => state === 'waiting' && 'The relay is out of reach. This is sent when you next open the app.',
    (error) => `That did not work. ${messageOf(error)}`,
  );
  if (trouble) await self.registration.showNotification(label, { body: trouble, icon: '/icon-192.png' });
}

async function markReadAndUpdateBadge(id: string): Promise<void> {
  await markRead({ ids: [id] });
  await showBadge((await recentUnread()).length);
}

export async function onTap({ notification, action }: NotificationEvent): Promise<void> {
  notification.close();
  const shown = readPush({ notification });
  const event = eventIn(shown);
  const respond = (): Promise<void> => {
    if (action === 'retry' && event?.jobId) return runAction(retryJob(event.jobId, event.title));
    if (action === 'snooze' && event) return runAction(muteAlerts(event, 1));
    return open(action === 'log' && event?.jobId ? `${paths.job(event.jobId)}#log` : shown.link);
  };
  await Promise.allSettled([respond(), event && markReadAndUpdateBadge(event.id)]);
}
