// Caches covers for offline use. They are shrunk, since a publisher's 3,000 px cover takes 36 MB once it is decoded.
import { registerRoute } from 'workbox-routing';
import { pathOf } from '../../shared/platform/request.ts';
import { shareRun } from '../../shared/platform/share-run.ts';

const WIDTH = 384;
const FRESH_MS = 7 * 86_400_000;

async function shrunk(picture: Blob): Promise<Blob> {
  try {
    const bitmap = await createImageBitmap(picture, { resizeWidth: WIDTH, resizeQuality: 'high' });
    const canvas = new OffscreenCanvas(bitmap.width, bitmap.height);
    canvas.getContext('2d')?.drawImage(bitmap, 0, 0);
    bitmap.close();
    return await canvas.convertToBlob({ type: 'image/webp', quality: 0.85 });
  } catch {
    return picture;
  }
}

/** Refreshes a cover in the cache. Returns null when the cover cannot be fetched. */
async function renew(url: string): Promise<Response | null> {
  const cache = await caches.open('covers');
  const cached = await cache.match(url);
  if (cached && isFresh(cached)) return cached;
  const reply = await fetch(url).catch(() => null);
  // A sign-in proxy answers with its login page.
  if (!reply?.ok || !reply.headers.get('content-type')?.startsWith('image/')) return null;
  const cover = new Response(await shrunk(await reply.blob()), { headers: { 'x-kept-at': String(Date.now()) } });
  await cache.put(url, cover.clone()).catch(() => undefined);
  return cover;
}

const isFresh = (cached: Response): boolean => Date.now() - Number(cached.headers.get('x-kept-at')) < FRESH_MS;

export function serveCovers(): void {
  const renewals = new Map<string, () => Promise<Response | null>>();
  registerRoute(
    ({ url, sameOrigin }) =>
      sameOrigin && url.pathname.startsWith(pathOf('GET /api/covers/:id', { params: { id: '' } })),
    async ({ request: { url }, event }) => {
      const cached = await caches.match(url, { cacheName: 'covers' });
      if (cached && isFresh(cached)) return cached;
      const renewal = renewals.get(url) ?? shareRun(() => renew(url));
      renewals.set(url, renewal);
      const renewed = renewal();
      event.waitUntil(renewed);
      return cached ?? (await renewed)?.clone() ?? new Response(null, { status: 404 });
    },
  );
}
