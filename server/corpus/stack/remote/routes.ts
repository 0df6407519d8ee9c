// Operating a remote stack. With the built-in stack each of these answers 409.
import type { IndexState, RemoteDetails } from '../../../../shared/contract/remote-stack.ts';
import { Problem } from '../../../../shared/platform/problem.ts';
import { hookSecret } from '../../../platform/access/authenticate.ts';
import { route, type Route } from '../../../platform/http/route.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { swapCorpus } from '../../mirror/mirror.ts';
import { call, FLAGS } from './calls.ts';
import { corpusLocation, moveTo, tidyPath } from './corpus-location.ts';
import { checkPath, diagnosisOf, probe, updateCapabilities } from './diagnose.ts';
import { jobPolling, listJobs, pollNow, reconcile } from './job-list.ts';
import { changeSchedule, chooseProfile, readConfig, readSchedules, saveConfig } from './operator-config.ts';
import { proxy } from './proxy.ts';
import { indexReply } from './replies.ts';
import { addSavedFeed, limitSavedFeed, listSavedFeeds, removeSavedFeed } from './saved-feeds.ts';
import { similarEpisodes } from './search.ts';
import { watcherOf } from './watch.ts';
import { rootOf } from './wire.ts';

async function detailsOf(relay: Relay): Promise<RemoteDetails> {
  const { problem, can } = await probe(relay);
  const { version, jobs, feeds, config, hasIndex } = diagnosisOf(relay).capabilities;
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
  updateCapabilities(relay, { hasIndex: index.available });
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
  pollNow(relay);
  return { closed, waiting: queued.length };
}

const SCHEDULE_NAME = /^[A-Za-z0-9_-]{1,64}$/;

const routes: Route[] = [
  route('GET /api/remote', ({ relay }) => detailsOf(relay)),
  route('PUT /api/remote/path', ({ relay, body }) => changePath(relay, body.path)),
  route('GET /api/remote/feeds', async ({ relay }) => ({ items: await listSavedFeeds(relay), next: null })),
  route('POST /api/remote/feeds', async ({ relay, body }) => ({
    items: await addSavedFeed(relay, body.input),
    next: null,
  })),
  route('PATCH /api/remote/feeds/:id', async ({ relay, param, body }) => ({
    items: await limitSavedFeed(relay, param('id'), body),
    next: null,
  })),
  route('DELETE /api/remote/feeds/:id', async ({ relay, param }) => ({
    items: await removeSavedFeed(relay, param('id')),
    next: null,
  })),
  route('GET /api/remote/config', ({ relay }) => readConfig(relay)),
  route('PUT /api/remote/config', ({ relay, body }) => saveConfig(relay, body.content, body.version)),
  route('PUT /api/remote/profile', ({ relay, body }) => chooseProfile(relay, body.profile)),
  route('GET /api/remote/schedules', ({ relay }) => readSchedules(relay)),
  route('PUT /api/remote/schedules/:name', ({ relay, param, body }) => {
    if (SCHEDULE_NAME.test(param('name'))) return changeSchedule(relay, param('name'), body);
    throw new Problem('invalid-request', "A schedule's name has up to 64 letters, digits, dashes and underscores.");
  }),
  route('DELETE /api/remote/schedules/:name', ({ relay, param }) => changeSchedule(relay, param('name'), null)),
  route('GET /api/remote/index', ({ relay }) => readIndex(relay)),
  route('POST /api/remote/reconcile', ({ relay }) => reconcileJobs(relay)),
  route('GET /api/episodes/:id/similar', async ({ relay, param }) => ({
    items: await similarEpisodes(relay, param('id')),
    next: null,
  })),
  route('GET /api/stack/*route', proxy),
  route('POST /api/stack/*route', proxy),
];

export const remoteRoutes: Route[] = routes.map((declared) => ({
  ...declared,
  handle: (given) => {
    if (given.relay.settings.EARSHOT_STACK_URL) return declared.handle(given);
    throw new Problem('no-remote-stack', 'This relay uses its built-in stack. Set EARSHOT_STACK_URL to use another.');
  },
}));
