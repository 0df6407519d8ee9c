// The routes for getting shows in. What reads feeds is loaded on first use, to keep start-up short.
import { writeOpml } from '../../../shared/corpus/feeds/write-opml.ts';
import { pageThrough } from '../../platform/http/paging.ts';
import { found, route } from '../../platform/http/route.ts';
import { guardedFetch } from '../../platform/network/guarded-fetch.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { allRecords, getRecord } from '../../platform/sync/records.ts';
import { coverOf, MAX_COVER_BYTES } from '../library/covers.ts';
import { checkFeed, startFeedChecks } from './refresh.ts';
import { removeShow } from './removal.ts';
import { unseal } from './seal.ts';
import { changeSubscription } from './store.ts';
import { dropRecentFetch, subscribe } from './subscriptions.ts';

const beforeAdding = [
  route('POST /api/previews', async ({ relay, body }) =>
    (await import('./previews.ts')).preview(relay, body.input, body.login),
  ),
  route('GET /api/previews/cover', async ({ relay, query, response }) => {
    const options = {
      allowHosts: relay.settings.EARSHOT_ALLOW_HOSTS,
      maxBytes: MAX_COVER_BYTES,
      signal: relay.stopping,
    };
    const cover = found(coverOf((await guardedFetch(unseal(relay, query.of), options)).bytes), 'picture');
    response.set('Cache-Control', 'private, max-age=3600').type(cover.type).send(cover.bytes);
  }),
  route('GET /api/directory', async ({ relay, query }) => ({
    items: await (await import('./previews.ts')).showsNamed(relay, query.q),
    next: null,
  })),
  route('POST /api/imports', async ({ relay, bytes, request }) =>
    (await import('./imports.ts')).importedFrom(relay, bytes, request.get('content-type')),
  ),
];

const subscriptions = [
  route('GET /api/feeds', ({ relay, query }) => pageThrough(allRecords(relay, 'subscriptions'), query, ({ id }) => id)),
  route('GET /api/feeds.opml', ({ relay, response }) => {
    const all = allRecords(relay, 'subscriptions').sort((a, b) => a.title.localeCompare(b.title));
    response.attachment('earshot.opml').type('text/x-opml').send(writeOpml(all));
  }),
  route('POST /api/feeds', async ({ relay, body }) => {
    const { id, more } = await subscribe(relay, body.input);
    for (const feed of [{ id }, ...more]) dropRecentFetch(relay, feed.id);
    return found(getRecord(relay, 'subscriptions', id), 'subscription');
  }),
  route('PATCH /api/feeds/:id', ({ relay, param, body }) =>
    found(changeSubscription(relay, param('id'), body), 'subscription'),
  ),
  route('POST /api/feeds/:id/check', async ({ relay, param }) => {
    await checkFeed(relay, param('id'));
    return found(getRecord(relay, 'subscriptions', param('id')), 'subscription');
  }),
  route('DELETE /api/feeds/:id', ({ relay, param, query }) =>
    removeShow(relay, param('id'), query.episodes === 'remove'),
  ),
];

export const subscriptionsFeature: Feature = { routes: [...beforeAdding, ...subscriptions], start: startFeedChecks };
