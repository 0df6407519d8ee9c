// What the relay answers before anything is added. None of it holds a secret in a form that can be read.
import { z } from 'zod';
import { ADDING } from '../corpus/feeds/following.ts';
import { bytesOf, pageSchema, time, type Declarations } from './declaration.ts';

/** One way to start, and what it would do. `input` and `maxEpisodes` are for `POST /api/jobs`. */
export const choiceSchema = z
  .object({
    kind: z.enum(['linked', 'newest', 'all']),
    input: z.string().describe('The address of the feed, which is sealed when the feed is private.'),
    maxEpisodes: z.number(),
    fresh: z.number().describe('How many of those episodes are not in the library yet.'),
    withTranscript: z.number(),
    estimateUsd: z.number().nullable(),
    listening: z
      .object({
        episodes: z.number(),
        audioSeconds: z.number().nullable().describe('Null when the feed gives no lengths.'),
        seconds: z.number().nullable().describe('How long it will take. Null until `/api/listening` has a speed.'),
      })
      .nullable()
      .describe('What a follow-up job would listen to unasked, or null for nothing.'),
  })
  .meta({ id: 'Choice' });
export type Choice = z.infer<typeof choiceSchema>;

const episode = z.object({
  guid: z.string().nullable(),
  title: z.string(),
  publishedAt: time.nullable(),
  durationSeconds: z.number().nullable(),
  audioUrl: z.string().nullable(),
  transcriptUrls: z.array(z.string()),
});

export const feedPreviewSchema = z
  .object({
    url: z.string(),
    title: z.string(),
    author: z.string().nullable(),
    about: z.string().nullable(),
    coverUrl: z.string().nullable().describe('A path on the relay.'),
    isPrivate: z.boolean(),
    episodes: z.array(episode).describe("In the feed's order."),
    linkedEpisode: z.string().nullable().describe('The title of the one episode that the link was to.'),
    choices: z.array(choiceSchema),
    adding: z
      .enum(ADDING)
      .nullable()
      .describe('What will happen to later episodes, or null when the feed is not checked for them.'),
    notices: z.array(z.string()),
  })
  .meta({ id: 'FeedPreview' });
export type FeedPreview = z.infer<typeof feedPreviewSchema>;

export const previewsSchema = z
  .object({
    feeds: z.array(feedPreviewSchema),
    failures: z
      .array(z.object({ site: z.string(), code: z.string(), detail: z.string() }))
      .describe('The links that gave no feed, when others did.'),
  })
  .meta({ id: 'Previews' });
export type Previews = z.infer<typeof previewsSchema>;

export const directoryShowSchema = z
  .object({
    title: z.string(),
    author: z.string().nullable(),
    episodeCount: z.number().nullable(),
    coverUrl: z.string().nullable(),
    input: z.string().nullable().describe('What to preview, or null when the show has no public feed.'),
  })
  .meta({ id: 'DirectoryShow' });
export type DirectoryShow = z.infer<typeof directoryShowSchema>;

export const importedSchema = z
  .object({
    feeds: z.array(z.object({ url: z.string(), title: z.string(), input: z.string(), followed: z.boolean() })),
    skipped: z.array(z.object({ title: z.string(), reason: z.string() })).describe('Entries that name no usable feed.'),
  })
  .meta({ id: 'Imported' });
export type Imported = z.infer<typeof importedSchema>;

const MAX_OPML_BYTES = 10 * 2 ** 20;

export const pastedInput = z.string().max(20_000);
const loginPart = z
  .string()
  .max(500)
  .refine((text) => !/\p{Cs}/u.test(text), 'must be whole characters');

const login = z.object({ user: loginPart, password: loginPart });
export type Login = z.infer<typeof login>;

export const PREVIEWS_ROUTES = {
  'POST /api/previews': {
    summary: 'Reads the feeds that pasted text stands for, and stores and starts nothing',
    access: 'operator',
    body: z.object({ input: pastedInput, login: login.optional() }),
    reply: previewsSchema,
  },
  'GET /api/previews/cover': {
    summary: 'The picture at a `coverUrl` of a preview or a directory search',
    access: 'operator',
    query: z.object({ of: z.string().max(8000) }),
    reply: bytesOf('image/*'),
  },
  'GET /api/directory': {
    summary: "Searches Apple's podcast directory by name",
    access: 'operator',
    query: z.object({ q: z.string().trim().min(1).max(200) }),
    reply: pageSchema(directoryShowSchema),
  },
  'POST /api/imports': {
    summary: 'Lists the shows in an OPML file, given as the body, and fetches and starts nothing',
    access: 'operator',
    upload: 'text/x-opml',
    maxBytes: MAX_OPML_BYTES,
    reply: importedSchema,
  },
} satisfies Declarations;
