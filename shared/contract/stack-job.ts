// A job as podcast_scraper describes it, in its webhook and its replies. A field that the relay can do without may be odd.
import { z } from 'zod';
import { timeOf } from '../corpus/artifacts/loose.ts';

export const words = z.string().nullable().catch(null);
export const amount = z.number().min(0).nullable().catch(null);
export const flag = z.boolean().catch(false);
export const moment = words.transform(timeOf);

/** The arguments of the job's process. They can hold a feed's secret, and never leave the relay. */
const commandLine = words.transform((summary): string[] => {
  try {
    return z.array(z.string()).parse(JSON.parse(summary ?? ''));
  } catch {
    return summary?.split(/\s+/) ?? [];
  }
});

export const stackJobSchema = z.object({
  job_id: z.string().min(1).max(200),
  command_type: z.string().catch('full_incremental_pipeline'),
  status: z.string(),
  created_at: moment,
  started_at: moment,
  ended_at: moment,
  argv_summary: commandLine,
  error_reason: words,
  cancel_requested: flag,
  queue_position: amount,
});
export type StackJob = z.infer<typeof stackJobSchema>;
