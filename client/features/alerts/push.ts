// Turns pushes on and off on this device, and renews them at each launch.
import { Problem } from '../../../shared/platform/problem.ts';
import { api } from '../../common/device/api.ts';
import { fetchPushKey, readPushState, subscribe, unsubscribe } from '../../common/device/push-subscription.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { isApplePhone, isInstalled } from '../../common/device/session.ts';
import { createStore } from '../../common/device/store.ts';

const WORKER_WAIT_MS = 60_000;

/** What the browser allows, or why it cannot be asked. */
export type PushAbility = NotificationPermission | 'needs-https' | 'needs-install' | 'unsupported';

function abilityNow(): PushAbility {
  if (!isSecureContext) return 'needs-https';
  if ('Notification' in window && 'PushManager' in window && navigator.serviceWorker) return Notification.permission;
  return isApplePhone() && !isInstalled() ? 'needs-install' : 'unsupported';
}

export const pushAbility = createStore(abilityNow());
/** Why the last renewal failed although the relay was there. */
export const renewalFault = createStore<unknown>(null);

/** The key is fetched before the tap, since iOS lets a page subscribe only straight from a tap. */
export const pushKeyQuery = { ...relayQuery('GET /api/push/key'), staleTime: Infinity };

async function pushManager(): Promise<PushManager> {
  const late = new Promise<null>((resolve) => setTimeout(resolve, WORKER_WAIT_MS, null));
  const registration = await Promise.race([navigator.serviceWorker.ready, late]);
  if (!registration) throw new Problem('no-worker', 'The app has not finished installing. Reload it and try again.');
  return registration.pushManager;
}

function explained(error: unknown): unknown {
  if (!(error instanceof DOMException)) return error;
  const advice = 'Private windows have none, and Brave needs “Use Google services for push messaging”.';
  return new Problem('no-push-service', `The browser could not reach its push service (${error.message}). ${advice}`);
}

export async function turnPushOn(key: string | undefined): Promise<void> {
  const permission = await Notification.requestPermission();
  pushAbility.set(permission);
  if (permission !== 'granted') throw new Problem('not-allowed', 'The browser did not allow notifications.');
  try {
    await subscribe(await pushManager(), key ?? (await fetchPushKey()), isInstalled());
    renewalFault.set(null);
  } catch (error) {
    throw explained(error);
  }
}

export async function turnPushOff(): Promise<void> {
  await unsubscribe(await pushManager());
  renewalFault.set(null);
}

/** iOS never says that a subscription has changed or ended, so each launch has to look. */
export async function renewPush(): Promise<void> {
  const ability = abilityNow();
  pushAbility.set(ability);
  const before = await readPushState();
  if (ability === 'granted') {
    const manager = await pushManager();
    if (!before && !(await manager.getSubscription())) return;
    await subscribe(manager, await fetchPushKey(), isInstalled()).catch((error) => Promise.reject(explained(error)));
  }
  const state = await readPushState();
  if (!state) return;
  const permission = ability === 'granted' || ability === 'default' ? ability : 'denied';
  await api('PATCH /api/push/subscriptions/:id', {
    params: { id: state.subscriptionId },
    body: { permission, shown: state.shown },
  });
}
