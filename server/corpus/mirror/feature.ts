import { z } from 'zod';
import type { MirrorReport } from '../../../shared/contract/mirror.ts';
import { cardOf } from '../../../shared/corpus/episode.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { afterKey, pageOf, pageQuery } from '../../platform/http/paging.ts';
import { found, route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { repeat, type Relay } from '../../platform/relay/relay.ts';
import { getRecord } from '../../platform/sync/records.ts';
import { readTranscript } from './lookup.ts';
import { mirrorState, refreshMirror } from './mirror.ts';

/** Listing stalls a stack, so between two passes it rests at least this many times as long as the listing took. */
const REST_FACTOR = 30;
const MAX_REST_MS = 900_000;

function keepMirrored(relay: Relay): void {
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
  start: keepMirrored,
  routes: [
    route({
      method: 'GET',
      path: '/api/episodes',
      summary: 'The episodes, newest first; with `feedId`, those of one show',
      access: 'viewer',
      query: pageQuery.extend({ feedId: z.string().max(200).optional() }),
      handle: ({ relay, query }) => {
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
      },
    }),
    route({
      method: 'GET',
      path: '/api/episodes/:id',
      summary: 'An episode with its summary, topics, people and insights',
      access: 'viewer',
      handle: ({ relay, param }) => found(getRecord(relay, 'episodes', param('id')), 'episode'),
    }),
    route({
      method: 'GET',
      path: '/api/episodes/:id/transcript',
      summary: "An episode's transcript",
      access: 'viewer',
      handle: async ({ relay, param }) => {
        const episode = found(getRecord(relay, 'episodes', param('id')), 'episode');
        const transcript = episode.hasTranscript ? await readTranscript(relay, episode.id) : null;
        if (!transcript) throw new Problem('no-transcript', 'This episode has no transcript.');
        return transcript;
      },
    }),
    route({
      method: 'GET',
      path: '/api/mirror',
      summary: "How the relay's copy of the corpus stands, with the files that could not be read",
      access: 'viewer',
      handle: ({ relay }) => reportOf(relay),
    }),
    route({
      method: 'POST',
      path: '/api/mirror',
      summary: 'Compare the mirror with the corpus now, file by file if `thorough`, and answer when that is done',
      access: 'operator',
      body: z.object({ thorough: z.boolean().default(false) }),
      handle: async ({ relay, body }) => ({ ...(await refreshMirror(relay, body)), ...reportOf(relay) }),
    }),
  ],
};
