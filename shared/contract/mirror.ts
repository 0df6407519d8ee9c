// Reading the relay's copy of the corpus, and refreshing it.
import { z } from 'zod';
import { pageQuery, pageSchema, time, type Declarations } from './declaration.ts';
import { episodeCardSchema, episodeSchema, transcriptSchema } from './episodes.ts';

export const mirrorReportSchema = z
  .object({
    episodes: z.number(),
    checkedAt: time.nullable().describe('When a pass last ended well, since the relay started.'),
    waiting: z.number().describe('How many episodes the running pass has yet to read.'),
    failure: z.string().nullable().describe('Why the last pass failed.'),
    unreadable: z
      .array(z.object({ id: z.string(), title: z.string(), fault: z.string() }))
      .describe('Episodes with a file that could not be read.'),
  })
  .meta({ id: 'MirrorReport' });
export type MirrorReport = z.infer<typeof mirrorReportSchema>;

export const MIRROR_ROUTES = {
  'GET /api/episodes': {
    summary: 'The episodes, newest first; with `feedId`, those of one show',
    access: 'viewer',
    query: pageQuery.extend({ feedId: z.string().max(200).optional() }),
    reply: pageSchema(episodeCardSchema.extend({ guid: z.string() })),
  },
  'GET /api/episodes/:id': {
    summary: 'An episode with its summary, topics, people and insights',
    access: 'viewer',
    reply: episodeSchema,
  },
  'GET /api/episodes/:id/transcript': {
    summary: "An episode's transcript",
    access: 'viewer',
    reply: transcriptSchema,
  },
  'GET /api/mirror': {
    summary: "How the relay's copy of the corpus stands, with the files that could not be read",
    access: 'viewer',
    reply: mirrorReportSchema,
  },
  'POST /api/mirror': {
    summary: 'Compare the mirror with the corpus now, file by file if `thorough`, and answer when that is done',
    access: 'operator',
    body: z.object({ thorough: z.boolean().default(false) }),
    reply: mirrorReportSchema.extend({
      added: z.array(z.string()).describe('The ids of the episodes that this pass added.'),
    }),
  },
} satisfies Declarations;
