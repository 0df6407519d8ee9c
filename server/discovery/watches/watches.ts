// The only writer of watches and of the episodes that each has matched.
import type { Watch } from '../../../shared/contract/watches.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { allRecords, getRecord, putRecord, removeRecord } from '../../platform/sync/records.ts';
import { tokensOf } from '../../understanding/analysis/text/locate.ts';
import { watchIdOf } from './watch-id.ts';

const MAX_WATCHES = 200;

const foldedWordsOf = (text: string): string => tokensOf(text).join(' ');

/** Asking again for the same words gives the watch that exists. */
export function addWatch(relay: Pick<Relay, 'db' | 'signals'>, kind: Watch['kind'], text: string): Watch {
  const words = foldedWordsOf(text);
  if (!words) throw new Problem('nothing-to-watch', 'A watch needs at least one word.');
  const id = watchIdOf(kind, text);
  const watches = allRecords(relay, 'watches');
  // Søren and Soren have different ids, but they match the same episodes.
  const known =
    watches.find((watch) => watch.id === id) ??
    watches.find((watch) => watch.kind === kind && foldedWordsOf(watch.text) === words);
  if (known) return known;
  if (watches.length >= MAX_WATCHES) {
    throw new Problem('too-many', `A relay keeps up to ${MAX_WATCHES} watches. Remove one first.`);
  }
  const watch = { id, kind, text, createdAt: new Date().toISOString(), matches: 0, latest: null };
  putRecord(relay, 'watches', watch);
  return watch;
}

export function removeWatch(relay: Pick<Relay, 'db' | 'signals'>, id: string): void {
  relay.db.transaction(() => {
    removeRecord(relay, 'watches', id);
    relay.db.run('DELETE FROM watch_matches WHERE watch_id = ?', id);
  });
}

export const hasMatched = ({ db }: Pick<Relay, 'db'>, watchId: string, episodeId: string): boolean =>
  db.get('SELECT 1 FROM watch_matches WHERE watch_id = ? AND episode_id = ?', watchId, episodeId) !== undefined;

export function matchesSince({ db }: Pick<Relay, 'db'>, watchId: string, since: string): number {
  const sql = 'SELECT count(*) AS matches FROM watch_matches WHERE watch_id = ? AND at >= ?';
  return db.get<{ matches: number }>(sql, watchId, since)?.matches ?? 0;
}

/** Returns false when the watch is gone. */
export function recordMatch(
  relay: Pick<Relay, 'db' | 'signals'>,
  watchId: string,
  episodeId: string,
  latest: NonNullable<Watch['latest']>,
): boolean {
  const watch = getRecord(relay, 'watches', watchId);
  if (!watch) return false;
  relay.db.run('INSERT INTO watch_matches (watch_id, episode_id, at) VALUES (?, ?, ?)', watchId, episodeId, latest.at);
  return putRecord(relay, 'watches', { ...watch, matches: watch.matches + 1, latest });
}
