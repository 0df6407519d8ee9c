// Keeps the `map` records in step with the episodes. Two stored revisions make it safe to crash at any point: the one
// up to which cards are copied, and the one up to which the map is drawn. Each is written together with the rows that
// it covers.
import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { cardOf } from '../../../shared/corpus/episode.ts';
import { startWorker } from '../../platform/relay/package.ts';
import { perRelay, repeat, type Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import { corpusId } from '../../platform/sync/change-feed.ts';
import { putRecord, recordsSince, removeRecord } from '../../platform/sync/records.ts';
import type { LayoutChanges, LayoutOrder } from './layout.worker.ts';

const copiedRevision = storedValue('graph-copied', z.number());
/** What the layout was last made from. */
const lastDrawn = storedValue(
  'graph-drawn',
  z.object({ revision: z.number(), corpusId: z.string(), seed: z.number() }),
);

/** Episodes that come together are laid out together, as only then can they form clusters of their own. */
const QUIET_MS = { few: 100, many: 2000 };
const MANY = 25;
const LONGEST_WAIT_MS = 60_000;
const RETRY_MS = 5 * 60_000;
const EPISODES_PER_READ = 25;

async function copyCards(relay: Pick<Relay, 'db' | 'stopping'>): Promise<number> {
  const { db } = relay;
  let revision = copiedRevision.read(db) ?? 0;
  while (!relay.stopping.aborted) {
    const changes = recordsSince(relay, 'episodes', revision, EPISODES_PER_READ);
    if (changes.length === 0) break;
    db.transaction(() => {
      const upsert = 'INSERT INTO graph_cards (id, card) VALUES (?, ?) ON CONFLICT (id) DO UPDATE SET card = ?2';
      for (const { id, value } of changes) {
        if (value) db.run(upsert, id, JSON.stringify({ ...cardOf(value), teaser: null }));
        else db.run('DELETE FROM graph_cards WHERE id = ?', id);
      }
      revision = copiedRevision.write(db, changes.at(-1)?.revision ?? revision);
    });
    await setImmediate();
  }
  return revision;
}

async function runWorker(relay: Pick<Relay, 'stopping'>, workerData: LayoutOrder): Promise<LayoutChanges> {
  const worker = startWorker('layout', { workerData });
  try {
    return (await once(worker, 'message', { signal: relay.stopping }))[0] as LayoutChanges;
  } finally {
    await worker.terminate();
  }
}

async function draw(relay: Pick<Relay, 'db' | 'signals' | 'log' | 'stopping'>, asked: boolean): Promise<void> {
  const { db } = relay;
  const revision = await copyCards(relay);
  const drawn = lastDrawn.read(db) ?? { revision: 0, corpusId: corpusId(relay), seed: 0 };
  if (relay.stopping.aborted || (!asked && drawn.revision === revision)) return;
  const next = { revision, corpusId: corpusId(relay), seed: drawn.seed + Number(asked) };
  const texts = (sql: string): string[] => db.all<{ text: string }>(sql).map(({ text }) => text);
  const started = performance.now();
  const { changed, gone, nodes, clusters } = await runWorker(relay, {
    cards: texts('SELECT card AS text FROM graph_cards ORDER BY position'),
    pieces: texts("SELECT body AS text FROM records WHERE kind = 'map' AND body IS NOT NULL"),
    afresh: asked || next.corpusId !== drawn.corpusId,
    seed: next.seed,
  });
  db.transaction(() => {
    for (const id of gone) removeRecord(relay, 'map', id);
    for (const piece of changed) putRecord(relay, 'map', piece);
    lastDrawn.write(db, next);
  });
  relay.log.info({ nodes, clusters, changed: changed.length, ms: Math.round(performance.now() - started) }, 'laid out');
}

/** A job that listens runs for hours and brings an episode now and then, so nothing waits for its end. */
const hasRunningJob = ({ db }: Pick<Relay, 'db'>): boolean =>
  Boolean(
    db.get(`SELECT 1 AS found FROM records
      WHERE kind = 'jobs' AND body ->> 'state' = 'running' AND body ->> 'listening' IS NULL LIMIT 1`),
  );

/** Follows the episodes from its first call on. `redraw` lays everything out anew, and says whether that worked. */
export const mapUpdater = perRelay((relay) => {
  const redraws = { asked: 0, done: 0 };
  const run = repeat(relay, 'lay out the graph', RETRY_MS, async () => {
    const { asked, done } = redraws;
    await draw(relay, asked > done);
    redraws.done = asked;
  });

  let waiting: { since: number; episodes: number } | null = null;
  let timer: NodeJS.Timeout | undefined;
  const flush = (): void => {
    waiting = null;
    void run();
  };
  relay.signals.on('record', (kind) => {
    if (kind === 'episodes') (waiting ??= { since: Date.now(), episodes: 0 }).episodes++;
    if (!waiting || (kind !== 'episodes' && kind !== 'jobs')) return;
    const left = waiting.since + LONGEST_WAIT_MS - Date.now();
    // A job's end changes its record, which calls this listener again.
    const afterQuiet = (): void => {
      timer = setTimeout(flush, hasRunningJob(relay) ? left : 0);
    };
    clearTimeout(timer);
    timer = setTimeout(afterQuiet, Math.min(left, waiting.episodes > MANY ? QUIET_MS.many : QUIET_MS.few));
  });
  relay.onStop(() => clearTimeout(timer));

  return {
    redraw: async (): Promise<boolean> => {
      const mine = ++redraws.asked;
      await run();
      return redraws.done >= mine && !relay.stopping.aborted;
    },
  };
});
