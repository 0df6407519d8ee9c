// Keeps the browser's push subscription and the relay's copy of it the same, from the page or the service worker.
import type { ReplyOf } from '../../../shared/contract/routes.ts';
import { api } from './api.ts';
import { db } from './database.ts';

/** This state is stored for as long as the user wants pushes on this device. */
export interface PushState {
  subscriptionId: string;
  /** When the last push that was shown here had been sent. */
  shown?: string;
}

export const readPushState = (): Promise<PushState | undefined> =>
  db.local.get('push') as Promise<PushState | undefined>;

export const fetchPushKey = async (): Promise<string> => (await api('GET /api/push/key')).key;

/** Subscribes if need be, and tells the relay. `installed` is known only to a page. */
export async function subscribe(manager: PushManager, key: string, installed?: boolean): Promise<void> {
  const applicationServerKey = Uint8Array.from(atob(key.replaceAll('-', '+').replaceAll('_', '/')), (sign) =>
    sign.charCodeAt(0),
  );
  const store = (subscription: PushSubscription): Promise<ReplyOf<'POST /api/push/subscriptions'>> => {
    const { endpoint = '', keys: { p256dh = '', auth = '' } = {} } = subscription.toJSON();
    return api('POST /api/push/subscriptions', {
      body: { endpoint, keys: { p256dh, auth }, origin: location.origin, installed },
    });
  };
  const replace = async (old: PushSubscription | null): Promise<PushSubscription> => {
    await old?.unsubscribe();
    return manager.subscribe({ userVisibleOnly: true, applicationServerKey });
  };

  const existing = await manager.getSubscription();
  // A subscription made for another key can neither be used nor be subscribed over.
  const existingKey = existing?.options?.applicationServerKey;
  const usable = existing && (!existingKey || new Uint8Array(existingKey).join() === applicationServerKey.join());
  const current = usable ? existing : await replace(existing);
  let stored = await store(current);
  if (stored.wasGone) stored = await store(await replace(current));
  await db.local.put({ ...(await readPushState()), subscriptionId: stored.id }, 'push');
}

export async function unsubscribe(manager: PushManager): Promise<void> {
  const state = await readPushState();
  await (await manager.getSubscription())?.unsubscribe();
  await db.local.delete('push');
  // If this request fails, the push service tells the relay at the next push.
  if (state)
    await api('DELETE /api/push/subscriptions/:id', { params: { id: state.subscriptionId } }).catch(() => undefined);
}

/** Tells the relay that a push was shown. The time is also stored, so that the next launch can report it if need be. */
export async function reportShown(subscriptionId: string, shown: string): Promise<void> {
  const state = await readPushState();
  if (state) await db.local.put({ ...state, shown }, 'push');
  await api('PATCH /api/push/subscriptions/:id', { params: { id: subscriptionId }, body: { shown } });
}
