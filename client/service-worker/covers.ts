// Keeps covers for offline use, shrunk: publishers' are 3,000 px wide, which is 36 MB each once a phone decodes them.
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

/** The kept cover, or null when there is none to be had. */
async function renew(url: string): Promise<Response | null> {
  const cache = await caches.open('covers');
  const kept = await cache.match(url);
  if (kept && isFresh(kept)) return kept;
  const reply = await fetch(url).catch(() => null);
  // A sign-in proxy answers with its login page.
  if (!reply?.ok || !reply.headers.get('content-type')?.startsWith('image/')) return null;
  const cover = new Response(await shrunk(await reply.blob()), { headers: { 'x-kept-at': String(Date.now()) } });
  await cache.put(url, cover.clone()).catch(() => undefined);
  return cover;
}

const isFresh = (kept: Response): boolean => Date.now() - Number(kept.headers.get('x-kept-at')) < FRESH_MS;

export function serveCovers(): void {
  const renewals = new Map<string, () => Promise<Response | null>>();
  registerRoute(
    ({ url, sameOrigin }) =>
      sameOrigin && url.pathname.startsWith(pathOf('GET /api/covers/:id', { params: { id: '' } })),
    async ({ request: { url }, event }) => {
      const kept = await caches.match(url, { cacheName: 'covers' });
      if (kept && isFresh(kept)) return kept;
      const renewal = renewals.get(url) ?? shareRun(() => renew(url));
      renewals.set(url, renewal);
      const renewed = renewal();
      event.waitUntil(renewed);
      return kept ?? (await renewed)?.clone() ?? new Response(null, { status: 404 });
    },
  );
}
