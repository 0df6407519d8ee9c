// Installs the service worker and offers new builds. A build takes over only when asked, so an open page keeps its
// chunks.
import { createStore } from './store.ts';

const CHECK_MS = 3_600_000;

/** While a new build waits, this holds the function that switches to it. */
export const update = createStore<(() => void) | null>(null);

export async function installWorker(): Promise<void> {
  if (!('serviceWorker' in navigator)) return;
  const workers = navigator.serviceWorker;
  // Every tab reloads with the one that asked, since the old build's chunks are gone. A first install changes nothing.
  let controlled = Boolean(workers.controller);
  workers.addEventListener('controllerchange', () => (controlled ? location.reload() : (controlled = true)));

  const registration = await workers.register('/service-worker.js');
  const offer = (): void => {
    const { waiting, active } = registration;
    if (waiting && active) update.set(() => waiting.postMessage('take-over'));
  };
  const watch = (): void => registration.installing?.addEventListener('statechange', offer);
  registration.addEventListener('updatefound', watch);
  watch();
  offer();

  const check = (): void => {
    if (!document.hidden) registration.update().catch(() => undefined);
  };
  addEventListener('visibilitychange', check);
  setInterval(check, CHECK_MS);
}
