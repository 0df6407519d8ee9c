// Pairing this device, and erasing it.
import type { Caller } from '../../../shared/contract/access.ts';
import { api } from './api.ts';
import { db } from './database.ts';

export const isInstalled = (): boolean => matchMedia('(display-mode: standalone)').matches;

/** An iPad calls itself a Mac, but no Mac has a touch screen. */
export const isApplePhone = (): boolean =>
  /iPhone|iPad/.test(navigator.userAgent) || (navigator.userAgent.includes('Mac') && navigator.maxTouchPoints > 1);

function deviceName(): string {
  const among = (names: string[]): string | undefined => names.find((name) => navigator.userAgent.includes(name));
  const system = among(['iPhone', 'iPad', 'Android', 'Windows', 'Mac', 'Linux']) ?? 'a device';
  const browser = among(['Firefox', 'Edg', 'Chrome', 'Safari'])?.replace('Edg', 'Edge') ?? 'Browser';
  return `${isInstalled() ? 'App' : browser} on ${system}`;
}

let lastRequest: Promise<unknown> = Promise.resolve();

/** Session requests run one at a time. Each reply sets the cookie, so a late renewal would undo a new pairing. */
function storeSession(request: () => Promise<Caller>): Promise<void> {
  const stored = lastRequest.then(async () => {
    await db.local.put(await request(), 'session');
  });
  lastRequest = stored.catch(() => undefined);
  return stored;
}

export function pairDevice(code: string): Promise<void> {
  return storeSession(() => api('POST /api/session', { body: { code, name: deviceName() } }));
}

/** Asks the relay which device this is. The cookie can outlive the database, which a browser may evict. */
export function renewSession(): Promise<void> {
  return storeSession(() => api('GET /api/session', { timeoutMs: 15_000 }));
}

/** Removes everything but the app itself. */
export async function eraseDevice(): Promise<void> {
  await db.transaction('rw', db.tables, () => Promise.all(db.tables.map((table) => table.clear())));
  localStorage.clear();
  if (!isSecureContext) return;
  for (const name of await caches.keys()) if (!name.includes('precache')) await caches.delete(name);
  const registration = await navigator.serviceWorker?.getRegistration();
  for (const shown of (await registration?.getNotifications?.()) ?? []) shown.close();
  await navigator.clearAppBadge?.().catch(() => undefined);
}

export async function signOut(): Promise<void> {
  await api('DELETE /api/session');
  await eraseDevice();
}
