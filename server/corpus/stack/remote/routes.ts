// Operating a remote stack. With the built-in stack each of these answers 409.
import { z } from 'zod';
import type { IndexState, RemoteDetails } from '../../../../shared/contract/remote-stack.ts';
import { Problem } from '../../../../shared/platform/problem.ts';
import { hookSecret } from '../../../platform/access/authenticate.ts';
import { route, type Route } from '../../../platform/http/route.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { swapCorpus } from '../../mirror/mirror.ts';
import { call, FLAGS } from './calls.ts';
import { corpusLocation, moveTo, tidyPath } from './corpus-location.ts';
import { checkPath, findingOf, noteTraits, probe } from './diagnose.ts';
import { jobPolling, listJobs, prompt, reconcile } from './job-list.ts';
import { changeSchedule, chooseProfile, readConfig, readSchedules, saveConfig } from './operator-config.ts';
import { proxy } from './proxy.ts';
import { indexReply } from './replies.ts';
import { addSavedFeed, limitSavedFeed, listSavedFeeds, removeSavedFeed } from './saved-feeds.ts';
import { similarEpisodes } from './search.ts';
import { watcherOf } from './watch.ts';
import { rootOf } from './wire.ts';

async function detailsOf(relay: Relay): Promise<RemoteDetails> {
  const { problem, can } = await probe(relay);
  const { version, jobs, feeds, config, hasIndex } = findingOf(relay).traits;
  const { origin, pathname } = rootOf(relay);
  const [secret, sideFlags] = [
    encodeURIComponent(hookSecret(relay)),
    [!feeds && FLAGS.feeds, !config && FLAGS['operator-config']],
  ];
  const ability = (is: boolean, ...flags: (string | false)[]): RemoteDetails['abilities']['jobs'] => ({
    is,
    flags: is ? [] : flags.filter((flag) => flag !== false),
  });
  return {
    url: origin + pathname.replace(/\/$/, ''),
    path: corpusLocation(relay).path,
    version,
    problem,
    abilities: {
      oneFeed: ability(can.runFeed, !jobs && FLAGS.jobs, ...(jobs ? sideFlags : [])),
      jobs: ability(jobs, FLAGS.jobs),
      feeds: ability(feeds, FLAGS.feeds),
      config: ability(config, FLAGS['operator-config']),
      search: ability(hasIndex),
    },
    webhook: { url: `${relay.publicUrl}/hooks/stack?token=${secret}`, secret },
  };
}

async function changePath(relay: Relay, path: string): Promise<RemoteDetails> {
  await checkPath(relay, tidyPath(path));
  moveTo(relay, path);
  swapCorpus(relay);
  const details = await detailsOf(relay);
  await watcherOf(relay)();
  return details;
}

async function readIndex(relay: Relay): Promise<IndexState> {
  const { path, signal } = corpusLocation(relay);
  const index = await call(relay, { route: '/api/index/stats', query: { path }, signal }, indexReply);
  noteTraits(relay, { hasIndex: index.available });
  return {
    isBuilt: index.available,
    passages: index.stats?.total_vectors ?? null,
    builtAt: index.stats?.last_updated ?? null,
    model: index.stats?.embedding_model ?? null,
    isBehind: index.reindex_recommended,
    isRebuilding: index.rebuild_in_progress,
    lastError: index.rebuild_last_error,
  };
}

async function reconcileJobs(relay: Relay): Promise<{ closed: number; waiting: number }> {
  const { path } = corpusLocation(relay);
  const closed = await reconcile(relay, path);
  const queued = (await listJobs(relay, path)).filter(({ status }) => status === 'queued');
  for (const { job_id } of queued) jobPolling(relay).released.add(job_id);
  prompt(relay);
  return { closed, waiting: queued.length };
}

const CRON = /^[\w*/,-]+( +[\w*/,-]+){4}$/;
const SCHEDULE_NAME = /^[A-Za-z0-9_-]{1,64}$/;

const routes: Route[] = [
  route({
    method: 'GET',
    path: '/api/remote',
    summary: 'Ask the remote stack now what it is and can do; includes the webhook address to give it',
    access: 'operator',
    handle: ({ relay }) => detailsOf(relay),
  }),
  route({
    method: 'PUT',
    path: '/api/remote/path',
    summary: 'Look at another corpus folder on the remote stack, which replaces the mirror',
    access: 'operator',
    body: z.object({ path: z.string().trim().min(1).max(1000) }),
    handle: ({ relay, body }) => changePath(relay, body.path),
  }),
  route({
    method: 'GET',
    path: '/api/remote/feeds',
    summary: "The remote stack's saved feeds, with no credentials",
    access: 'operator',
    handle: async ({ relay }) => ({ items: await listSavedFeeds(relay), next: null }),
  }),
  route({
    method: 'POST',
    path: '/api/remote/feeds',
    summary: 'Check a feed and add it to the saved feeds; starts nothing',
    access: 'operator',
    body: z.object({ input: z.string().trim().min(1).max(8000) }),
    handle: async ({ relay, body }) => ({ items: await addSavedFeed(relay, body.input), next: null }),
  }),
  route({
    method: 'PATCH',
    path: '/api/remote/feeds/:id',
    summary: 'Set or clear how many episodes of a saved feed are taken, and from which end',
    access: 'operator',
    body: z.strictObject({
      maxEpisodes: z.int().min(1).max(100_000).nullish(),
      order: z.enum(['newest', 'oldest']).nullish(),
    }),
    handle: async ({ relay, param, body }) => ({ items: await limitSavedFeed(relay, param('id'), body), next: null }),
  }),
  route({
    method: 'DELETE',
    path: '/api/remote/feeds/:id',
    summary: 'Take a feed off the saved feeds; its episodes stay',
    access: 'operator',
    handle: async ({ relay, param }) => ({ items: await removeSavedFeed(relay, param('id')), next: null }),
  }),
  route({
    method: 'GET',
    path: '/api/remote/config',
    summary: "The remote stack's operator YAML, its version and the profiles",
    access: 'operator',
    handle: ({ relay }) => readConfig(relay),
  }),
  route({
    method: 'PUT',
    path: '/api/remote/config',
    summary: 'Replace the operator YAML, unless it has changed since `version`',
    access: 'operator',
    body: z.object({ content: z.string(), version: z.string().max(100) }),
    handle: ({ relay, body }) => saveConfig(relay, body.content, body.version),
  }),
  route({
    method: 'PUT',
    path: '/api/remote/profile',
    summary: "Choose the remote stack's profile, or null for its default",
    access: 'operator',
    body: z.object({ profile: z.string().min(1).max(200).nullable() }),
    handle: ({ relay, body }) => chooseProfile(relay, body.profile),
  }),
  route({
    method: 'GET',
    path: '/api/remote/schedules',
    summary: 'When the remote stack runs its saved feeds by itself',
    access: 'viewer',
    handle: ({ relay }) => readSchedules(relay),
  }),
  route({
    method: 'PUT',
    path: '/api/remote/schedules/:name',
    summary: 'Add or change a schedule',
    access: 'operator',
    body: z.object({
      cron: z.string().trim().max(200).regex(CRON, { error: 'must have five fields, such as 0 4 * * *' }),
      enabled: z.boolean().default(true),
    }),
    handle: ({ relay, param, body }) => {
      if (SCHEDULE_NAME.test(param('name'))) return changeSchedule(relay, param('name'), body);
      throw new Problem('invalid-request', "A schedule's name has up to 64 letters, digits, dashes and underscores.");
    },
  }),
  route({
    method: 'DELETE',
    path: '/api/remote/schedules/:name',
    summary: 'Remove a schedule',
    access: 'operator',
    handle: ({ relay, param }) => changeSchedule(relay, param('name'), null),
  }),
  route({
    method: 'GET',
    path: '/api/remote/index',
    summary: "The state of the remote stack's search index",
    access: 'viewer',
    handle: ({ relay }) => readIndex(relay),
  }),
  route({
    method: 'POST',
    path: '/api/remote/reconcile',
    summary: 'Close jobs whose process is gone, and queue again those that a restart left stranded',
    access: 'operator',
    handle: ({ relay }) => reconcileJobs(relay),
  }),
  route({
    method: 'GET',
    path: '/api/episodes/:id/similar',
    summary: "Episodes that the remote stack's index finds alike, best first",
    access: 'viewer',
    handle: async ({ relay, param }) => ({ items: await similarEpisodes(relay, param('id')), next: null }),
  }),
  route({
    method: 'GET',
    path: '/api/stack/*route',
    summary: "The remote stack's own read routes, from an allow-list",
    access: 'viewer',
    handle: proxy,
  }),
  route({
    method: 'POST',
    path: '/api/stack/*route',
    summary: "The remote stack's `index/rebuild`, `jobs/reconcile` and `jobs/:id/cancel`",
    access: 'operator',
    handle: proxy,
  }),
];

export const remoteRoutes: Route[] = routes.map((declared) => ({
  ...declared,
  handle: (given) => {
    if (given.relay.settings.EARSHOT_STACK_URL) return declared.handle(given);
    throw new Problem('no-remote-stack', 'This relay uses its built-in stack. Set EARSHOT_STACK_URL to use another.');
  },
}));
