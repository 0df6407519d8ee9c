// Shows every push. Safari ends all of an app's subscriptions at the third push that shows nothing, so the
// notification comes first and waits for neither the network nor the database.
import { ACTION_LABELS, actionsFor } from '../common/device/event-actions.ts';
import { fetchPushKey, readPushState, reportShown, subscribe } from '../common/device/push-subscription.ts';
import { showBadge } from '../common/device/read-marks.ts';
import { storePushedEvent, sync } from '../common/device/sync.ts';
import { onTap } from './notification-tap.ts';
import { eventIn, readPush, type PushContent } from './read-push.ts';

declare const self: ServiceWorkerGlobalScope;

/** Safari gives a push 30 s in all. */
const CATCH_UP_MS = 20_000;

async function show(shown: PushContent): Promise<void> {
  const { title, body, tag, data } = shown;
  const event = eventIn(shown);
  const actions = event && data ? actionsFor(event, data.role) : [];
  const options = {
    body,
    tag,
    data: shown,
    icon: '/icon-192.png',
    // A repeat replaces itself in silence, and a recovery replaces its failure with a sound.
    renotify: Boolean(tag) && tag !== data?.id,
    timestamp: Date.parse(data?.at ?? '') || Date.now(),
    actions: actions.map((action) => ({ action, title: ACTION_LABELS[action] })),
  };
  await self.registration.showNotification(title, options);
}

/** Safari ignores tags, so there the notification that this one replaces has to be closed. */
async function closeReplaced({ tag, data }: PushContent): Promise<void> {
  // Chromium honours tags, and asking it for its notifications can make it forget one that is not on screen yet.
  if ('renotify' in Notification.prototype) return;
  for (const other of await self.registration.getNotifications()) {
    const earlier = readPush({ notification: other });
    if (tag && data && earlier.tag === tag && earlier.data && earlier.data.sentAt < data.sentAt) other.close();
  }
}

/** Syncs after a push, so that its subject can be opened even if the network has gone by then. */
async function catchUp(shown: PushContent): Promise<void> {
  const { data, badge } = shown;
  const event = eventIn(shown);
  await Promise.allSettled([
    closeReplaced(shown),
    data?.role === 'operator' && badge !== null ? showBadge(badge) : null,
    data && reportShown(data.subscriptionId, data.sentAt),
    (event ? storePushedEvent(event) : Promise.resolve()).finally(sync),
  ]);
}

async function onPush(event: PushEvent & { notification?: Notification | null }): Promise<void> {
  const shown = readPush(event);
  // Safari has made a notification of a declarative push already, and shows that unless it is replaced.
  if (!event.notification) await show(shown).catch(() => self.registration.showNotification(shown.title));
  await Promise.race([catchUp(shown), new Promise((resolve) => setTimeout(resolve, CATCH_UP_MS))]);
}

async function resubscribe(): Promise<void> {
  if (await readPushState()) await subscribe(self.registration.pushManager, await fetchPushKey());
}

export function listenForPushes(): void {
  self.addEventListener('push', (event) => event.waitUntil(onPush(event)));
  self.addEventListener('notificationclick', (event) => event.waitUntil(onTap(event)));
  // If this fails, the next launch renews the subscription.
  self.addEventListener('pushsubscriptionchange', (event) => event.waitUntil(resubscribe().catch(() => undefined)));
}
