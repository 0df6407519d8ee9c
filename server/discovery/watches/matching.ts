// Checks each episode that arrives against the watches. The position in the change feed moves in the same transaction
// as its events, so a crash neither loses a match nor repeats one.
import { setImmediate as yieldTurn } from 'node:timers/promises';
import { z } from 'zod';
import type { Episode } from '../../../shared/contract/episodes.ts';
import type { Watch } from '../../../shared/contract/watches.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { readTranscript } from '../../corpus/mirror/lookup.ts';
import { raiseEvent } from '../../events/alerts/raise.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import { allRecords, recordsSince } from '../../platform/sync/records.ts';
import { mentionFinder, type Mention } from './mention.ts';
import { hasMatched, matchesSince, recordMatch } from './watches.ts';

const watchedRevision = storedValue('watched-revision', z.number());

const BATCH = 20;
const HOUR_MS = 3_600_000;
const FRESH_MS = 7 * 24 * HOUR_MS;
/** This limit is for each watch. One more event then says that there are others. */
const EVENTS_PER_HOUR = 5;
/** How long an episode waits for a stack that cannot give its transcript, before it is matched without. */
const TRANSCRIPT_WAIT_MS = HOUR_MS;

/** When an episode's words came: when it was listened to, or else when it was added. */
const arrivalOf = ({ listenedAt, addedAt }: Episode): string =>
  listenedAt && listenedAt > addedAt ? listenedAt : addedAt;

/** Whether an episode is newly published or was brought by a job. Those of an imported or swapped corpus are neither. */
function isNews(relay: Pick<Relay, 'db'>, episode: Episode): boolean {
  const { publishedAt, addedAt, feedId } = episode;
  if (publishedAt !== null && Date.parse(addedAt) - Date.parse(publishedAt) < FRESH_MS) return true;
  const sql = `SELECT 1 FROM records WHERE kind = 'jobs' AND body ->> 'createdAt' <= ?1
    AND coalesce(body ->> 'endedAt', ?1) >= ?1 AND coalesce(body ->> 'feedId', ?2) = ?2 LIMIT 1`;
  return relay.db.get(sql, arrivalOf(episode), feedId) !== undefined;
}

function announce(relay: Relay, watch: Watch, episode: Episode, { words, link }: Mention): void {
  const now = new Date();
  const earlier = matchesSince(relay, watch.id, new Date(now.getTime() - HOUR_MS).toISOString());
  if (!recordMatch(relay, watch.id, episode.id, { title: episode.title, link, at: now.toISOString() })) return;
  const [type, key] = ['watch.matched', `watch:${watch.id}:${episode.id}`] as const;
  if (earlier < EVENTS_PER_HOUR) {
    const body = [words, episode.title].filter(Boolean).join('\n');
    raiseEvent(relay, {
      key,
      type,
      title: `${episode.feedTitle} mentions ${watch.text}`,
      body,
      link,
      feedId: episode.feedId,
    });
  } else if (earlier === EVENTS_PER_HOUR) {
    const body = 'So many are arriving at once that the rest get no alert of their own.';
    raiseEvent(relay, {
      key,
      type,
      title: `More episodes mention ${watch.text}`,
      body,
      link: paths.search(watch.text),
    });
  }
}

/** The watches that an episode mentions, or null when the episode must wait for its transcript. */
async function mentionsIn(relay: Relay, episode: Episode): Promise<[Watch, Mention][] | null> {
  const watches = allRecords(relay, 'watches').filter(
    ({ id, createdAt }) => createdAt <= arrivalOf(episode) && !hasMatched(relay, id, episode.id),
  );
  if (watches.length === 0 || !isNews(relay, episode)) return [];
  const transcript = episode.hasTranscript ? await readTranscript(relay, episode.id).catch(() => undefined) : null;
  if (transcript === undefined && Date.now() - Date.parse(arrivalOf(episode)) < TRANSCRIPT_WAIT_MS) return null;
  const find = mentionFinder(episode, transcript?.segments ?? []);
  return watches.flatMap((watch): [Watch, Mention][] => {
    const mention = find(watch);
    return mention ? [[watch, mention]] : [];
  });
}

export async function matchNewEpisodes(relay: Relay): Promise<void> {
  const { db } = relay;
  while (!relay.stopping.aborted) {
    const changes = recordsSince(relay, 'episodes', watchedRevision.read(db) ?? 0, BATCH);
    const last = changes.at(-1);
    if (!last) return;
    for (const { revision, value: episode } of changes) {
      const mentions = episode ? await mentionsIn(relay, episode) : [];
      if (!mentions) return;
      if (!episode || mentions.length === 0) continue;
      db.transaction(() => {
        for (const [watch, mention] of mentions) announce(relay, watch, episode, mention);
        watchedRevision.write(db, revision);
      });
    }
    watchedRevision.write(db, last.revision);
    await yieldTurn();
  }
}
