// The routes for getting shows in. What reads feeds is loaded on first use, to keep start-up short.
import { z } from 'zod';
import { ADDING } from '../../../shared/corpus/feeds/following.ts';
import { writeOpml } from '../../../shared/corpus/feeds/write-opml.ts';
import { pageQuery, pageThrough } from '../../platform/http/paging.ts';
import { found, route } from '../../platform/http/route.ts';
import { guardedFetch } from '../../platform/network/guarded-fetch.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { allRecords, getRecord } from '../../platform/sync/records.ts';
import { coverOf, MAX_COVER_BYTES } from '../library/covers.ts';
import { checkFeed, keepChecking } from './refresh.ts';
import { removeShow } from './removal.ts';
import { unseal } from './seal.ts';
import { changeSubscription } from './store.ts';
import { dropHandover, subscribe } from './subscriptions.ts';

const MAX_OPML_BYTES = 10 * 2 ** 20;

const input = z.string().max(20_000);
const loginPart = z
  .string()
  .max(500)
  .refine((text) => !/\p{Cs}/u.test(text), 'must be whole characters');

const beforeAdding = [
  route({
    method: 'POST',
    path: '/api/previews',
    summary: 'Reads the feeds that pasted text stands for, and stores and starts nothing.',
    access: 'operator',
    body: z.object({ input, login: z.object({ user: loginPart, password: loginPart }).optional() }),
    handle: async ({ relay, body }) => (await import('./previews.ts')).preview(relay, body.input, body.login),
  }),
  route({
    method: 'GET',
    path: '/api/previews/cover',
    summary: 'The picture at a `coverUrl` of a preview or a directory search.',
    access: 'operator',
    query: z.object({ of: z.string().max(8000) }),
    async handle({ relay, query, response }) {
      const options = {
        allowHosts: relay.settings.EARSHOT_ALLOW_HOSTS,
        maxBytes: MAX_COVER_BYTES,
        signal: relay.stopping,
      };
      const cover = found(coverOf((await guardedFetch(unseal(relay, query.of), options)).bytes), 'picture');
      response.set('Cache-Control', 'private, max-age=3600').type(cover.type).send(cover.bytes);
    },
  }),
  route({
    method: 'GET',
    path: '/api/directory',
    summary: "Searches Apple's podcast directory by name.",
    access: 'operator',
    query: z.object({ q: z.string().trim().min(1).max(200) }),
    handle: async ({ relay, query }) => ({
      items: await (await import('./previews.ts')).showsNamed(relay, query.q),
      next: null,
    }),
  }),
  route({
    method: 'POST',
    path: '/api/imports',
    summary: 'Lists the shows in an OPML file, given as the body, and fetches and starts nothing.',
    access: 'operator',
    maxBytes: MAX_OPML_BYTES,
    handle: async ({ relay, bytes, request }) =>
      (await import('./imports.ts')).importedFrom(relay, bytes, request.get('content-type')),
  }),
];

const subscriptions = [
  route({
    method: 'GET',
    path: '/api/feeds',
    summary: 'The subscriptions and their health, with no credentials in any address.',
    access: 'viewer',
    query: pageQuery,
    handle: ({ relay, query }) => pageThrough(allRecords(relay, 'subscriptions'), query, ({ id }) => id),
  }),
  route({
    method: 'GET',
    path: '/api/feeds.opml',
    summary: 'The subscriptions as OPML. A private feed is named without its address.',
    access: 'viewer',
    handle({ relay, response }) {
      const all = allRecords(relay, 'subscriptions').sort((a, b) => a.title.localeCompare(b.title));
      response.attachment('earshot.opml').type('text/x-opml').send(writeOpml(all));
    },
  }),
  route({
    method: 'POST',
    path: '/api/feeds',
    summary: 'Follows a show without adding any of its present episodes.',
    access: 'operator',
    body: z.object({ input }),
    async handle({ relay, body }) {
      const { id, more } = await subscribe(relay, body.input);
      for (const feed of [{ id }, ...more]) dropHandover(relay, feed.id);
      return getRecord(relay, 'subscriptions', id);
    },
  }),
  route({
    method: 'PATCH',
    path: '/api/feeds/:id',
    summary: 'Pauses or resumes a subscription, or sets when it adds new episodes by itself.',
    access: 'operator',
    body: z.object({ paused: z.boolean().optional(), adding: z.enum(ADDING).optional() }),
    handle: ({ relay, param, body }) => found(changeSubscription(relay, param('id'), body), 'subscription'),
  }),
  route({
    method: 'POST',
    path: '/api/feeds/:id/check',
    summary: 'Checks a feed for new episodes now, and answers with its subscription.',
    access: 'operator',
    async handle({ relay, param }) {
      await checkFeed(relay, param('id'));
      return found(getRecord(relay, 'subscriptions', param('id')), 'subscription');
    },
  }),
  route({
    method: 'DELETE',
    path: '/api/feeds/:id',
    summary: 'Stops following a show. With `episodes=remove` its jobs are cancelled and its episodes deleted.',
    access: 'operator',
    query: z.object({ episodes: z.enum(['keep', 'remove']).default('keep') }),
    handle: ({ relay, param, query }) => removeShow(relay, param('id'), query.episodes === 'remove'),
  }),
];

export const subscriptionsFeature: Feature = { routes: [...beforeAdding, ...subscriptions], start: keepChecking };
