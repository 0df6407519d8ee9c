// A remote stack as Settings shows and changes it. With the built-in stack each of these routes answers 409.
import { z } from 'zod';
import { bytesOf, pageSchema, time, type Declarations } from './declaration.ts';
import { stackStatusSchema } from './stack.ts';

const ability = z.object({
  is: z.boolean(),
  flags: z.array(z.string()).describe('What the stack must be started with to have this ability.'),
});

export const remoteDetailsSchema = z
  .object({
    url: z.string(),
    path: z.string(),
    version: z.string().nullable().describe('Null until the stack has answered once.'),
    problem: stackStatusSchema.shape.problem,
    abilities: z.object({ oneFeed: ability, jobs: ability, feeds: ability, config: ability, search: ability }),
    webhook: z
      .object({ url: z.string(), secret: z.string() })
      .describe("For the stack's `PODCAST_JOB_WEBHOOK_URL`. `secret` is the part of it to keep off a screen."),
  })
  .meta({ id: 'RemoteDetails' });
export type RemoteDetails = z.infer<typeof remoteDetailsSchema>;

/** Null leaves a limit to the operator config. */
const limits = z.object({ maxEpisodes: z.number().nullable(), order: z.enum(['newest', 'oldest']).nullable() });
export type FeedLimits = z.infer<typeof limits>;

export const savedFeedSchema = limits
  .extend({
    id: z.string(),
    url: z.string().describe('The address with no credentials.'),
    title: z.string().nullable(),
    otherOverrides: z
      .array(z.string())
      .describe("The names of the entry's other overrides, which the relay leaves as they are."),
  })
  .meta({ id: 'SavedFeed' });
export type SavedFeed = z.infer<typeof savedFeedSchema>;

export const operatorConfigSchema = z
  .object({
    content: z.string().describe('The YAML.'),
    version: z
      .string()
      .describe('Send the version back with a change, which is refused if the file has changed meanwhile.'),
    profile: z.string().nullable(),
    profiles: z.array(z.string()),
    defaultProfile: z.string().nullable(),
  })
  .meta({ id: 'OperatorConfig' });
export type OperatorConfig = z.infer<typeof operatorConfigSchema>;

export const scheduleSchema = z
  .object({ name: z.string(), cron: z.string(), enabled: z.boolean(), nextRunAt: time.nullable() })
  .meta({ id: 'Schedule' });
export type Schedule = z.infer<typeof scheduleSchema>;

export const schedulesSchema = z
  .object({ items: z.array(scheduleSchema), timeZone: z.string(), isRunning: z.boolean() })
  .meta({ id: 'Schedules' });
export type Schedules = z.infer<typeof schedulesSchema>;

export const indexStateSchema = z
  .object({
    isBuilt: z.boolean(),
    passages: z.number().nullable(),
    builtAt: time.nullable(),
    model: z.string().nullable(),
    isBehind: z.boolean().describe('The corpus has changed since the index was built.'),
    isRebuilding: z.boolean(),
    lastError: z.string().nullable(),
  })
  .meta({ id: 'IndexState' });
export type IndexState = z.infer<typeof indexStateSchema>;

/** The proxy has its own list of the parameters that each of the stack's routes may be given. */
const passedOn = z.looseObject({});

const CRON = /^[\w*/,-]+( +[\w*/,-]+){4}$/;

export const REMOTE_STACK_ROUTES = {
  'GET /api/remote': {
    summary: 'Ask the remote stack now what it is and can do; includes the webhook address to give it',
    access: 'operator',
    reply: remoteDetailsSchema,
  },
  'PUT /api/remote/path': {
    summary: 'Look at another corpus folder on the remote stack, which replaces the mirror',
    access: 'operator',
    body: z.object({ path: z.string().trim().min(1).max(1000) }),
    reply: remoteDetailsSchema,
  },
  'GET /api/remote/feeds': {
    summary: "The remote stack's saved feeds, with no credentials",
    access: 'operator',
    reply: pageSchema(savedFeedSchema),
  },
  'POST /api/remote/feeds': {
    summary: 'Check a feed and add it to the saved feeds; starts nothing',
    access: 'operator',
    body: z.object({ input: z.string().trim().min(1).max(8000) }),
    reply: pageSchema(savedFeedSchema),
  },
  'PATCH /api/remote/feeds/:id': {
    summary: 'Set or clear how many episodes of a saved feed are taken, and from which end',
    access: 'operator',
    body: z.strictObject({
      maxEpisodes: z.int().min(1).max(100_000).nullish(),
      order: z.enum(['newest', 'oldest']).nullish(),
    }),
    reply: pageSchema(savedFeedSchema),
  },
  'DELETE /api/remote/feeds/:id': {
    summary: 'Take a feed off the saved feeds; its episodes stay',
    access: 'operator',
    reply: pageSchema(savedFeedSchema),
  },
  'GET /api/remote/config': {
    summary: "The remote stack's operator YAML, its version and the profiles",
    access: 'operator',
    reply: operatorConfigSchema,
  },
  'PUT /api/remote/config': {
    summary: 'Replace the operator YAML, unless it has changed since `version`',
    access: 'operator',
    body: z.object({ content: z.string(), version: z.string().max(100) }),
    reply: operatorConfigSchema,
  },
  'PUT /api/remote/profile': {
    summary: "Choose the remote stack's profile, or null for its default",
    access: 'operator',
    body: z.object({ profile: z.string().min(1).max(200).nullable() }),
    reply: operatorConfigSchema,
  },
  'GET /api/remote/schedules': {
    summary: 'When the remote stack runs its saved feeds by itself',
    access: 'viewer',
    reply: schedulesSchema,
  },
  'PUT /api/remote/schedules/:name': {
    summary: 'Add or change a schedule',
    access: 'operator',
    body: z.object({
      cron: z.string().trim().max(200).regex(CRON, { error: 'must have five fields, such as 0 4 * * *' }),
      enabled: z.boolean().default(true),
    }),
    reply: schedulesSchema,
  },
  'DELETE /api/remote/schedules/:name': {
    summary: 'Remove a schedule',
    access: 'operator',
    reply: schedulesSchema,
  },
  'GET /api/remote/index': {
    summary: "The state of the remote stack's search index",
    access: 'viewer',
    reply: indexStateSchema,
  },
  'POST /api/remote/reconcile': {
    summary: 'Close jobs whose process is gone, and queue again those that a restart left stranded',
    access: 'operator',
    reply: z.object({ closed: z.number(), waiting: z.number() }),
  },
  'GET /api/episodes/:id/similar': {
    summary: "Episodes that the remote stack's index finds alike, best first",
    access: 'viewer',
    reply: pageSchema(z.object({ episodeId: z.string(), score: z.number() })),
  },
  'GET /api/stack/*route': {
    summary: "The remote stack's own read routes, from an allow-list",
    access: 'viewer',
    query: passedOn,
    reply: bytesOf('*/*'),
  },
  'POST /api/stack/*route': {
    summary: "The remote stack's `index/rebuild`, `jobs/reconcile` and `jobs/:id/cancel`",
    access: 'operator',
    query: passedOn,
    reply: bytesOf('*/*'),
  },
} satisfies Declarations;
