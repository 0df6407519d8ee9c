// Checks subscriptions for new episodes, and records their health.
import pLimit from 'p-limit';
import type { Subscription } from '../../../shared/contract/subscriptions.ts';
import { addsByItself, FAILING_AFTER } from '../../../shared/corpus/feeds/following.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { raiseEvent } from '../../events/alerts/raise.ts';
import { perRelay, repeat, reportFault, type Relay } from '../../platform/relay/relay.ts';
import { allRecords, getRecord } from '../../platform/sync/records.ts';
import type { FeedEpisode } from '../../understanding/feed.ts';
import { startJob } from '../jobs/jobs.ts';
import { jobOf, unfinishedJobIds } from '../jobs/store.ts';
import { entryOf } from '../mirror/lookup.ts';
import { stackOf } from '../stack/current.ts';
import { estimateOf } from './estimate.ts';
import { changeSubscription, knownEpisodes, storedFeed, storeFetchedFeed, type StoredFeed } from './store.ts';
import { dropRecentFetch } from './subscriptions.ts';

const CHECKS_AT_ONCE = 3;
const MINUTE_MS = 60_000;
/** A failing feed is checked half as often after each failure, down to this share of the usual. */
const MOST_BACKOFF = 16;

export const openJobsOf = (relay: Pick<Relay, 'db'>, feedId: string): string[] =>
  unfinishedJobIds(relay).filter((id) => jobOf(relay, id).feedId === feedId);

/** A listed transcript may turn out to be missing, and speech-to-text is then paid for. */
const estimateWithoutTranscripts = (relay: Relay, episodes: Pick<FeedEpisode, 'durationSeconds'>[]): number | null =>
  estimateOf(
    relay,
    episodes.map((episode) => ({ ...episode, transcriptUrls: [] })),
  );

function addNewEpisodes(relay: Relay, { id, title, adding, paused, waiting: seen }: Subscription): void {
  const waiting = seen.filter((episode) => !entryOf(relay, episode.id));
  changeSubscription(relay, id, { waiting });
  const keys = waiting.filter(({ tried }) => !tried).map(({ key }) => key);
  const { can, problem } = stackOf(relay).status();
  if (keys.length === 0 || paused || problem || !can.runFeed) return;
  if (openJobsOf(relay, id).some((jobId) => !jobOf(relay, jobId).listening)) return;
  const episodes = knownEpisodes(relay, id).filter(({ key }) => keys.includes(key));
  const estimateUsd = estimateWithoutTranscripts(relay, episodes);
  if (!addsByItself(adding, keys.length, estimateUsd)) return;
  try {
    relay.db.transaction(() => {
      startJob(relay, { feedId: id, title, episodeKeys: keys, maxEpisodes: keys.length });
      changeSubscription(relay, id, { waiting: waiting.map((episode) => ({ ...episode, tried: true })) });
    });
  } catch (error) {
    // Over the day's budget the episodes go on waiting, and a later check tries again.
    if (!(error instanceof Problem && error.code === 'over-budget')) throw error;
  }
}

/** A publisher's transcript replaces a lesser one unasked when that is free, or when paid episodes are added unasked. */
async function takeNewTranscripts(relay: Relay, { id, stackFeedId }: StoredFeed, listed: FeedEpisode[]): Promise<void> {
  const episodes = await stackOf(relay).withNewTranscripts(stackFeedId, listed);
  const subscription = getRecord(relay, 'subscriptions', id);
  if (episodes.length === 0 || !subscription || subscription.paused) return;
  if (subscription.adding !== 'always' && estimateWithoutTranscripts(relay, episodes) !== 0) return;
  startJob(relay, { feedId: id, title: subscription.title, episodeKeys: episodes.map(({ key }) => key), redo: true });
}

function recordFailure(relay: Relay, id: string, error: string): void {
  const failures = (getRecord(relay, 'subscriptions', id)?.failures ?? 0) + 1;
  const checkedAt = new Date().toISOString();
  relay.db.transaction(() => {
    const subscription = changeSubscription(relay, id, { checkedAt, failures, error });
    if (!subscription || failures !== FAILING_AFTER) return;
    raiseEvent(relay, {
      key: `feed.failing:${id}:${checkedAt}`,
      type: 'feed.failing',
      title: `The feed of ${subscription.title} is failing`,
      body: `${FAILING_AFTER} checks in a row have failed. ${error}`,
      link: paths.settings('feeds'),
      feedId: id,
      group: `feed:${id}`,
    });
  });
}

async function check(relay: Relay, id: string): Promise<void> {
  const stored = storedFeed(relay, id);
  if (!stored) return;
  const { readStored } = await import('./find-feeds.ts');
  try {
    const fetched = await readStored(relay, stored, { firstPageOnly: true });
    if (fetched) {
      dropRecentFetch(relay, id);
      await takeNewTranscripts(relay, stored, (await storeFetchedFeed(relay, id, fetched)) ?? []);
    }
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return recordFailure(relay, id, error.message);
  }
  const subscription = changeSubscription(relay, id, { checkedAt: new Date().toISOString(), failures: 0, error: null });
  if (subscription) addNewEpisodes(relay, subscription);
}

const running = perRelay(() => new Map<string, Promise<void>>());

/**
 * Checks a feed. A failure to read it goes into its health and does not reject. Simultaneous callers share one check.
 */
export function checkFeed(relay: Relay, id: string): Promise<void> {
  const run = running(relay).get(id) ?? check(relay, id).finally(() => running(relay).delete(id));
  running(relay).set(id, run);
  return run;
}

export function isDue({ paused, checkedAt, failures }: Subscription, everyMs: number, now: number): boolean {
  const backoff = Math.min(MOST_BACKOFF, 2 ** Math.max(0, failures - FAILING_AFTER + 1));
  // A check that lies ahead means that the clock was set back.
  return !paused && Math.abs(now - Date.parse(checkedAt)) >= everyMs * backoff;
}

export function startFeedChecks(relay: Relay): void {
  const everyMs = relay.settings.EARSHOT_REFRESH_MINUTES * MINUTE_MS;
  if (everyMs === 0) return;
  const limit = pLimit(CHECKS_AT_ONCE);
  repeat(relay, 'check feeds', Math.min(everyMs, MINUTE_MS), () => {
    const due = allRecords(relay, 'subscriptions').filter((subscription) => isDue(subscription, everyMs, Date.now()));
    const checkOne = (id: string): Promise<void> =>
      checkFeed(relay, id).catch((error: unknown) => reportFault(relay, error, 'check feeds'));
    return Promise.all(due.map(({ id }) => limit(checkOne, id)));
  });
}
