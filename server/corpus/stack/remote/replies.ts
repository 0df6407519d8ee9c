// Schemas for a stack's replies, with only the fields that the relay uses. A field that it can do without may be
// invalid or missing.
import { z } from 'zod';
import { amount, flag, moment, stackJobSchema, words } from '../../../../shared/contract/stack-job.ts';

export const healthReply = z.object({
  status: z.literal('ok'),
  code_version: z.string().regex(/^\d+\.\d+[\w.+-]{0,40}$/),
  jobs_api: flag,
  feeds_api: flag,
  operator_config_api: flag,
});

export const openApiReply = z.object({
  paths: z.object({
    '/api/jobs': z.object({ post: z.object({ parameters: z.array(z.object({ name: z.string() })).default([]) }) }),
  }),
});

const episodeRow = z.object({
  metadata_relative_path: z.string().min(1),
  feed_id: words,
  feed_display_title: words,
  feed_rss_url: words,
  feed_image_url: words,
  episode_id: words,
  episode_title: words,
  publish_date: words,
  duration_seconds: amount,
  summary_preview: words,
  gi_relative_path: words,
  kg_relative_path: words,
  has_gi: flag,
  has_kg: flag,
});
export type EpisodeRow = z.infer<typeof episodeRow>;

export const episodesReply = z.object({
  items: z.array(episodeRow.nullable().catch(null)),
  next_cursor: z.string().nullish(),
  total: z.number(),
});

export const artifactsReply = z.object({
  artifacts: z.array(z.object({ relative_path: z.string(), size_bytes: z.number(), mtime_utc: z.string() })),
});

export const indexReply = z.object({
  available: z.boolean(),
  stats: z.object({ total_vectors: amount, last_updated: moment, embedding_model: words }).nullable().catch(null),
  reindex_recommended: flag,
  artifact_newest_mtime: moment,
  rebuild_in_progress: flag,
  rebuild_last_error: words,
});

const score = z.number().catch(0);

export const searchReply = z.object({
  error: words,
  results: z
    .array(
      z.object({
        score,
        text: z.string().catch(''),
        metadata: z.object({ feed_id: words, episode_id: words, source_metadata_relative_path: words }),
      }),
    )
    .default([]),
});

export const similarReply = z.object({
  error: words,
  items: z.array(z.object({ score, feed_id: words, episode_id: words, metadata_relative_path: words })).default([]),
});

export const jobsReply = z.object({ jobs: z.array(stackJobSchema) });
export const acceptedReply = z.object({ job_id: z.string().min(1).max(200) });
export const reconcileReply = z.object({ updated: z.number() });
export const logReply = z.object({ text: z.string() });

export const runsReply = z.object({
  runs: z.array(
    z.object({
      relative_path: z.string(),
      run_id: words,
      created_at: moment,
      episodes_scraped_total: amount,
      episode_outcomes: z.object({ failed: amount }).nullable().catch(null),
    }),
  ),
});

export const runFileReply = z.object({ metrics: z.record(z.string(), z.unknown()) });

export const batchReply = z.object({
  finished_at: moment,
  feeds: z.array(z.object({ feed_url: z.string().catch(''), ok: z.boolean().catch(true), error: words })),
});

export type Batch = z.infer<typeof batchReply>;

/** This schema is loose, since an entry's overrides must come back to the stack as they left it. */
export const feedsReply = z.object({ feeds: z.array(z.union([z.string(), z.looseObject({ url: z.string() })])) });
export type FeedEntry = z.infer<typeof feedsReply>['feeds'][number];

export const configReply = z.object({
  content: z.string(),
  available_profiles: z.array(z.string()).catch([]),
  default_profile: words,
});

export const schedulesReply = z.object({
  scheduler_running: flag,
  timezone: z.string().catch('UTC'),
  jobs: z.array(z.object({ name: z.string(), cron: z.string(), enabled: flag, next_run_at: moment })),
});
