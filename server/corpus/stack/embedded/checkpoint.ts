// What a job of the built-in stack stores, so that it goes on with the same episodes after a restart.
import { z } from 'zod';
import { feedContextSchema, feedDetailsSchema, feedEpisodeSchema } from '../../../understanding/feed.ts';
import { jobOutcomeSchema } from '../stack.ts';

const showSchema = z.object({
  stackFeedId: z.string(),
  /** The feed's address with no secrets. It is null for the sample show. */
  url: z.string().nullable(),
  isPrivate: z.boolean(),
  details: feedDetailsSchema,
});
export type CorpusShow = z.infer<typeof showSchema>;

const batchSchema = z.object({
  /** The subscription, or `SAMPLE_FEED`. */
  feedId: z.string(),
  show: showSchema,
  context: feedContextSchema,
  /** `transcript` is the file's text, for an episode that needs no network. */
  episodes: z.array(feedEpisodeSchema.extend({ transcript: z.string().optional() })),
});
export type Batch = z.infer<typeof batchSchema>;

/** The checkpoint while the job runs. */
export const choiceSchema = z.object({
  batches: z.array(batchSchema),
  /** A sentence for each feed that could not be read, or not in full. */
  problems: z.array(z.string()),
});
export type Choice = z.infer<typeof choiceSchema>;

/** The checkpoint once the work is done, until the job's end is stored. */
export const endedSchema = z.object({ ended: jobOutcomeSchema });
