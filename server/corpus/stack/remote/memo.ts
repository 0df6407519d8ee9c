// What a job on a remote stack must not forget when the relay is killed.
import { z } from 'zod';
import type { Relay } from '../../../platform/relay/relay.ts';
import { episodesAddedSince } from '../../mirror/lookup.ts';
import type { JobOrder, JobReporter } from '../stack.ts';

const memoSchema = z.object({
  /** The corpus's path on the stack when the job began. */
  root: z.string(),
  /** Episodes first mirrored since then may be its own. Null if it was under way when the mirror was first filled. */
  since: z.string().nullable(),
  /** What is left to ask for, the one under way first. A job for all feeds, or one begun elsewhere, has one null. */
  steps: z.array(z.object({ offset: z.number(), length: z.number() }).nullable()),
  /** Where the step under way lives: the root, or a side folder. */
  path: z.string(),
  /** Set before a POST and cleared once its result is known: the stack's jobs that were there before. */
  posted: z.object({ before: z.array(z.string()) }).optional(),
  stackJobId: z.string().optional(),
  /** The job under way was cancelled only to be asked for again. */
  again: z.literal(true).optional(),
  /** The stack ignored the `feed` parameter, so this job goes through a side folder. */
  avoidsFeedParameter: z.literal(true).optional(),
  /** The stack's jobs that have ended for this one. */
  ended: z.array(z.object({ id: z.string(), path: z.string() })),
  /** It was over before the relay first saw this stack. */
  isHistory: z.literal(true).optional(),
  isAdopted: z.literal(true).optional(),
});
export type Memo = z.infer<typeof memoSchema>;

export interface Run {
  relay: Relay;
  order: JobOrder;
  reporter: JobReporter;
  memo: Memo;
}

export function memoOf({ memo }: JobOrder): Memo | null {
  return memoSchema.safeParse(memo).data ?? null;
}

export function newMemo(root: string, steps: Memo['steps']): Memo {
  return { root, path: root, since: new Date().toISOString(), steps, ended: [] };
}

export function gainedBy({ relay, order, memo }: Run): string[] {
  return memo.since === null ? [] : episodesAddedSince(relay, memo.since, order.feedId);
}

export function remember(run: Run, change: Partial<Memo>): void {
  const memo = { ...run.memo, ...change };
  run.reporter.remember(memo);
  run.memo = memo;
}
