// The checkpoint of a job on a remote stack: what it needs in order to resume after the relay is killed.
import { z } from 'zod';
import type { Relay } from '../../../platform/relay/relay.ts';
import { episodesAddedSince } from '../../mirror/lookup.ts';
import type { JobOrder, JobReporter } from '../stack.ts';

const checkpointSchema = z.object({
  /** The corpus's path on the stack when the job began. */
  root: z.string(),
  /** Episodes first mirrored since this time may be the job's own. It is null if the job predates the first mirror. */
  since: z.string().nullable(),
  /** What is left to ask for, the one under way first. A job for all feeds, or one begun elsewhere, has one null. */
  steps: z.array(z.object({ offset: z.number(), length: z.number() }).nullable()),
  /** Where the step under way lives: the root, or a side folder. */
  path: z.string(),
  /** The stack's jobs from before a POST. This is set before the POST is sent, and cleared once its result is known. */
  posted: z.object({ before: z.array(z.string()) }).optional(),
  stackJobId: z.string().optional(),
  /** The job under way was cancelled only to be asked for again. */
  again: z.literal(true).optional(),
  /** The stack ignored the `feed` parameter, so this job goes through a side folder. */
  avoidsFeedParameter: z.literal(true).optional(),
  /** The stack's jobs that have ended for this one. */
  ended: z.array(z.object({ id: z.string(), path: z.string() })),
  /** The job was over before the relay first saw this stack. */
  isHistory: z.literal(true).optional(),
  isAdopted: z.literal(true).optional(),
});
export type Checkpoint = z.infer<typeof checkpointSchema>;

export interface Run {
  relay: Relay;
  order: JobOrder;
  reporter: JobReporter;
  checkpoint: Checkpoint;
}

export function checkpointOf({ checkpoint }: JobOrder): Checkpoint | null {
  return checkpointSchema.safeParse(checkpoint).data ?? null;
}

export function newCheckpoint(root: string, steps: Checkpoint['steps']): Checkpoint {
  return { root, path: root, since: new Date().toISOString(), steps, ended: [] };
}

export function gainedBy({ relay, order, checkpoint }: Run): string[] {
  return checkpoint.since === null ? [] : episodesAddedSince(relay, checkpoint.since, order.feedId);
}

export function saveCheckpoint(run: Run, change: Partial<Checkpoint>): void {
  const checkpoint = { ...run.checkpoint, ...change };
  run.reporter.saveCheckpoint(checkpoint);
  run.checkpoint = checkpoint;
}
