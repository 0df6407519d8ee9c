// Starting, following, cancelling and retrying jobs.
import { z } from 'zod';
import { pageQuery, pageSchema, time, type Declarations } from './declaration.ts';
import { pastedInput } from './previews.ts';

export const jobEpisodeSchema = z
  .object({
    title: z.string(),
    state: z.enum(['waiting', 'working', 'added', 'failed']),
    episodeId: z.string().nullable().describe('The id of the episode, once it is in the library.'),
    note: z.string().nullable().describe('Why the episode failed, or why its result is less than was asked for.'),
  })
  .meta({ id: 'JobEpisode' });
export type JobEpisode = z.infer<typeof jobEpisodeSchema>;

const listeningSchema = z
  .object({
    heardSeconds: z.number().describe('How much audio the job has heard.'),
    totalSeconds: z
      .number()
      .nullable()
      .describe("How much there is in all, by the feed's word until it is downloaded."),
    secondsLeft: z.number().nullable().describe('How long the rest will take, at the speed that has been measured.'),
    paused: z.boolean().describe('The operator has paused the job.'),
  })
  .meta({ id: 'ListeningProgress' });
export type ListeningProgress = z.infer<typeof listeningSchema>;

export const jobSchema = z
  .object({
    id: z.string(),
    state: z.enum(['queued', 'running', 'succeeded', 'failed', 'cancelled']),
    title: z.string().describe("The show's title, or what the job is when it is not for one feed."),
    feedId: z.string().nullable(),
    done: z.number().describe('How many episodes the job has finished with, failed ones included.'),
    total: z.number().nullable(),
    added: z.number().describe('How many episodes the job added.'),
    episodes: z
      .array(jobEpisodeSchema)
      .describe('A long job lists only some, since phones get the whole record again at every step.'),
    paused: z.boolean().describe('The job is running, but waits at the daily budget.'),
    costUsd: z.number().nullable().describe('Null when unknown, which is not the same as free.'),
    error: z.string().nullable(),
    notice: z
      .string()
      .nullable()
      .describe('What the state alone would hide, such as failed feeds in a job that succeeded.'),
    queuePosition: z.number().nullable(),
    redo: z.boolean().describe('The job does episodes again that the library has.'),
    adopted: z
      .boolean()
      .describe('The job was started on the stack, so its terms are unknown and it cannot be repeated from here.'),
    retriedAs: z.string().nullable().describe('The job that tried this one again.'),
    listening: listeningSchema
      .optional()
      .describe(
        'Present in a job that listens to episodes of the library. Its `added` counts those that it transcribed.',
      ),
    followUp: z
      .string()
      .optional()
      .describe('The job that listens to the episodes that this one added from show notes.'),
    createdAt: time,
    startedAt: time.nullable(),
    endedAt: time.nullable(),
    progressedAt: time.describe('When the job last advanced.'),
  })
  .meta({ id: 'Job' });
export type Job = z.infer<typeof jobSchema>;
export type JobState = Job['state'];

const MOST_EPISODES = 100_000;

const jobBody = z
  .object({
    input: pastedInput.optional().describe('Whatever was pasted: a feed, a show page, a directory link.'),
    feedId: z.string().max(200).optional().describe('A subscription.'),
    all: z.literal(true).optional().describe('Every subscription.'),
    sample: z.literal(true).optional().describe('The fictional sample show.'),
    maxEpisodes: z.number().int().min(1).max(MOST_EPISODES).nullish().describe('How many of the newest. Default 5.'),
    episodeKeys: z.array(z.string().max(2000)).min(1).nullish().describe('Only these episodes, by guid or by id.'),
    redo: z.boolean().optional().describe('Do the episodes again although the library has them.'),
    listen: z
      .boolean()
      .optional()
      .describe("Add nothing, and listen to the library's episodes that have only show notes: all, unless limited."),
    overBudget: z.boolean().optional().describe("Start although the day's budget does not cover the job."),
  })
  .refine(
    ({ input, feedId, all, sample }) => [input, feedId, all, sample].filter((x) => x !== undefined).length === 1,
    {
      error: 'Give exactly one of input, feedId, all and sample',
    },
  );
export type JobBody = z.infer<typeof jobBody>;

export const JOBS_ROUTES = {
  'POST /api/jobs': {
    summary: 'Start a job; a repeat under the same Idempotency-Key gives the same job',
    access: 'operator',
    body: jobBody,
    status: 202,
    reply: jobSchema,
  },
  'GET /api/jobs': {
    summary: 'List jobs, newest first',
    access: 'viewer',
    query: pageQuery,
    reply: pageSchema(jobSchema),
  },
  'GET /api/jobs/:id': {
    summary: 'One job, with its progress and cost',
    access: 'viewer',
    reply: jobSchema,
  },
  'GET /api/jobs/:id/log': {
    summary: "The end of a job's log",
    access: 'viewer',
    reply: z.object({ text: z.string() }),
  },
  'POST /api/jobs/:id/cancel': {
    summary: 'Stop a job; the episodes that it has added stay',
    access: 'operator',
    status: 202,
    reply: jobSchema,
  },
  'POST /api/jobs/:id/pause': {
    summary: 'Pause a job that listens; it keeps its place in the audio, also over a restart',
    access: 'operator',
    reply: jobSchema,
  },
  'POST /api/jobs/:id/resume': {
    summary: 'Let a paused job go on listening',
    access: 'operator',
    reply: jobSchema,
  },
  'POST /api/jobs/:id/retry': {
    summary: 'Start a new job on the terms of one that has ended; a repeat gives the same new job',
    access: 'operator',
    body: z.object({ overBudget: z.boolean().default(false) }),
    status: 202,
    reply: jobSchema,
  },
} satisfies Declarations;
