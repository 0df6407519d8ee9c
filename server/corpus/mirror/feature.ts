import type { MirrorReport } from '../../../shared/contract/mirror.ts';
import { cardOf } from '../../../shared/corpus/episode.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { afterKey, pageOf } from '../../platform/http/paging.ts';
import { found, route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { repeat, type Relay } from '../../platform/relay/relay.ts';
import { getRecord } from '../../platform/sync/records.ts';
import { readTranscript } from './lookup.ts';
import { mirrorState, refreshMirror } from './mirror.ts';

/** Listing stalls a stack, so the wait between two passes is at least this many times as long as the listing took. */
const REST_FACTOR = 30;
const MAX_REST_MS = 900_000;

function startMirroring(relay: Relay): void {
  let restsUntil = 0;
  repeat(relay, 'mirror', relay.settings.EARSHOT_MIRROR_SECONDS * 1000, async () => {
    if (performance.now() < restsUntil) return;
    try {
      await refreshMirror(relay);
      restsUntil = performance.now() + Math.min(MAX_REST_MS, mirrorState(relay).listingMs * REST_FACTOR);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      relay.log.info({ code: error.code }, 'the mirror could not be refreshed');
    }
  });
}

function reportOf(relay: Relay): MirrorReport {
  const { checkedAt, waiting, failure } = mirrorState(relay);
  const faulty = relay.db.all<{ id: string; path: string; fault: string }>(
    'SELECT id, metadata_path AS path, fault FROM mirrored_episodes WHERE fault IS NOT NULL ORDER BY id LIMIT 50',
  );
  return {
    episodes: relay.db.get<{ n: number }>('SELECT count(sort_key) AS n FROM mirrored_episodes')?.n ?? 0,
    checkedAt,
    waiting,
    failure: failure ? (failure instanceof Problem ? failure.message : "The relay's log has the cause.") : null,
    unreadable: faulty.map(({ id, path, fault }) => ({
      id,
      title: getRecord(relay, 'episodes', id)?.title ?? path,
      fault,
    })),
  };
}

export const mirrorFeature: Feature = {
  start: startMirroring,
  routes: [
    route('GET /api/episodes', ({ relay, query }) => {
      const rows = relay.db.all<{ id: string; key: string }>(
        `SELECT id, sort_key AS key FROM mirrored_episodes
           WHERE sort_key < ? AND show_id = coalesce(?, show_id) ORDER BY sort_key DESC LIMIT ?`,
        afterKey(query) ?? '~',
        query.feedId || null,
        query.limit + 1,
      );
      const { items, next } = pageOf(rows, query, ({ key }) => key);
      const episodes = items.flatMap(({ id }) => getRecord(relay, 'episodes', id) ?? []);
      return { items: episodes.map((episode) => ({ ...cardOf(episode), guid: episode.guid })), next };
    }),
    route('GET /api/episodes/:id', ({ relay, param }) => found(getRecord(relay, 'episodes', param('id')), 'episode')),
    route('GET /api/episodes/:id/transcript', async ({ relay, param }) => {
      const episode = found(getRecord(relay, 'episodes', param('id')), 'episode');
      const transcript = episode.hasTranscript ? await readTranscript(relay, episode.id) : null;
      if (!transcript) throw new Problem('no-transcript', 'This episode has no transcript.');
      return transcript;
    }),
    route('GET /api/mirror', ({ relay }) => reportOf(relay)),
    route('POST /api/mirror', async ({ relay, body }) => ({
      ...(await refreshMirror(relay, body)),
      ...reportOf(relay),
    })),
  ],
};
