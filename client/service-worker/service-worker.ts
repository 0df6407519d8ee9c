// Caches the app and its covers for offline use. Data is never cached here: it lives in the phone's database.
import { clientsClaim, type WorkboxPlugin } from 'workbox-core';
import { addPlugins, cleanupOutdatedCaches, createHandlerBoundToURL, precacheAndRoute } from 'workbox-precaching';
import { NavigationRoute, registerRoute } from 'workbox-routing';
import { serveCovers } from './covers.ts';
import { listenForPushes } from './push.ts';

declare const self: ServiceWorkerGlobalScope;

/** A sign-in proxy answers anything with its login page, which must never be stored as a part of the app. */
const onlyWhatWasAskedFor: WorkboxPlugin = {
  cacheWillUpdate: async ({ request, response }) => {
    const wantsPage = new URL(request.url).pathname.endsWith('.html');
    const isPage = response.headers.get('content-type')?.includes('html') ?? false;
    if (!response.ok || response.redirected || isPage !== wantsPage) return null;
    return !isPage || (await response.clone().text()).includes('<title>Earshot</title>') ? response : null;
  },
};

addPlugins([onlyWhatWasAskedFor]);
precacheAndRoute(self.__WB_MANIFEST);
cleanupOutdatedCaches();
registerRoute(
  new NavigationRoute(createHandlerBoundToURL('/index.html'), { denylist: [/^\/(api|auth|hooks|metrics)(\/|\?|$)/] }),
);
serveCovers();

self.addEventListener('message', (event) => {
  if (event.data === 'take-over') void self.skipWaiting();
});
clientsClaim();
listenForPushes();
