// Jobs as they are stored: the record that phones see, and the order and log that stay on the relay.
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Job } from '../../../shared/contract/jobs.ts';
import { found } from '../../platform/http/route.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { parseStored } from '../../platform/storage/stored-json.ts';
import { getRecord, putRecord } from '../../platform/sync/records.ts';
import type { JobOrder } from '../stack/stack.ts';

export type Terms = Omit<JobOrder, 'jobId' | 'checkpoint'>;

const termsSchema: z.ZodType<Terms> = z.object({
  feedId: z.string().nullable(),
  maxEpisodes: z.number().nullable(),
  episodeKeys: z.array(z.string()).nullable(),
  redo: z.boolean(),
  listen: z.boolean().default(false),
});

export interface NewJob {
  title: string;
  terms: Terms;
  /** A second job under the same key is never made. */
  key: string | null;
  /** The fingerprint of the request that came with the key. */
  fingerprint?: string;
  createdAt?: string;
  checkpoint?: unknown;
  quiet?: boolean;
  adopted?: boolean;
}

type Stage = 'open' | 'cancelling' | 'over';

export interface StoredOrder {
  order: JobOrder;
  terms: Terms;
  quiet: boolean;
  stage: Stage;
}

export const jobOf = (relay: Pick<Relay, 'db'>, id: string): Job => found(getRecord(relay, 'jobs', id), 'job');

export function jobUnderKey(
  relay: Pick<Relay, 'db'>,
  key: string | null,
): { job: Job; fingerprint: string | null } | null {
  const sql = 'SELECT id, fingerprint FROM job_orders WHERE key = ?';
  const row = relay.db.get<{ id: string; fingerprint: string | null }>(sql, key);
  return row ? { job: jobOf(relay, row.id), fingerprint: row.fingerprint } : null;
}

export function insertJob(relay: Pick<Relay, 'db' | 'signals'>, details: NewJob): Job {
  const { title, terms, key, fingerprint, createdAt, checkpoint, quiet, adopted = false } = details;
  const now = new Date().toISOString();
  const job: Job = {
    id: randomUUID(),
    state: 'queued',
    title,
    feedId: terms.feedId,
    done: 0,
    total: null,
    added: 0,
    episodes: [],
    paused: false,
    costUsd: null,
    error: null,
    notice: null,
    queuePosition: null,
    redo: terms.redo,
    adopted,
    retriedAs: null,
    // Listening is free, and what a model then costs is added as it is spent.
    ...(terms.listen && {
      costUsd: 0,
      listening: { heardSeconds: 0, totalSeconds: null, secondsLeft: null, paused: false },
    }),
    createdAt: createdAt ?? now,
    startedAt: null,
    endedAt: null,
    progressedAt: now,
  };
  relay.db.transaction(() => {
    relay.db.run(
      'INSERT INTO job_orders (id, key, fingerprint, terms, memo, quiet) VALUES (?, ?, ?, ?, ?, ?)',
      job.id,
      key,
      fingerprint ?? null,
      JSON.stringify(terms),
      JSON.stringify(checkpoint ?? null),
      quiet ? 1 : 0,
    );
    putRecord(relay, 'jobs', job);
  });
  return job;
}

export function changeJob(relay: Pick<Relay, 'db' | 'signals'>, id: string, change: Partial<Job>): Job {
  const job = { ...jobOf(relay, id), ...change };
  putRecord(relay, 'jobs', job);
  return job;
}

export function orderOf({ db }: Pick<Relay, 'db'>, id: string): StoredOrder {
  const sql = 'SELECT terms, memo AS checkpoint, quiet, stage FROM job_orders WHERE id = ?';
  const row = found(db.get<{ terms: string; checkpoint: string; quiet: number; stage: Stage }>(sql, id), 'job');
  const terms = parseStored(termsSchema, row.terms, `order of job ${id}`);
  const order = {
    ...terms,
    jobId: id,
    checkpoint: parseStored(z.unknown().nonoptional(), row.checkpoint, `progress of job ${id}`),
  };
  return { order, terms, quiet: row.quiet === 1, stage: row.stage };
}

export function storeCheckpoint({ db }: Pick<Relay, 'db'>, id: string, checkpoint: unknown): void {
  db.run('UPDATE job_orders SET memo = ? WHERE id = ?', JSON.stringify(checkpoint ?? null), id);
}

export function storeStage({ db }: Pick<Relay, 'db'>, id: string, stage: Stage): void {
  db.run("UPDATE job_orders SET stage = ? WHERE id = ? AND stage != 'over'", stage, id);
}

/** The ids of the jobs that have not ended, oldest first. */
export function unfinishedJobIds({ db }: Pick<Relay, 'db'>): string[] {
  return db
    .all<{ id: string }>("SELECT id FROM job_orders WHERE stage != 'over' ORDER BY position")
    .map(({ id }) => id);
}
