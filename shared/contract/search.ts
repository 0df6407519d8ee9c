// Search on the relay, and written answers.
import { z } from 'zod';
import { PASSAGE_TYPES } from '../discovery/search/passages.ts';
import { pageQuery, pageSchema, time, type Declarations } from './declaration.ts';

export const passageSchema = z.object({
  type: z.enum(PASSAGE_TYPES),
  subjectId: z.string().describe('What opens when the passage is tapped.'),
  episodeId: z.string().nullable(),
  text: z.string(),
  speaker: z.string().nullable(),
  startSeconds: z.number().nullable(),
  grounded: z.boolean().describe('Whether the passage stands in, or rests on, the words of a transcript.'),
});
export type Passage = z.infer<typeof passageSchema>;

/** Where a passage comes from. */
const origin = z.object({
  episodeTitle: z.string(),
  feedId: z.string(),
  feedTitle: z.string(),
  publishedAt: time.nullable(),
  fromShowNotes: z.boolean(),
  machineTranscript: z.boolean().describe("Whether the episode's transcript was made by a machine."),
});
export type Origin = z.infer<typeof origin>;

/** A passage such as a note comes from no episode, and has none of these. */
export const originSchema = origin.partial();

const hit = passageSchema.extend({ ...originSchema.shape, score: z.number() });
export type Hit = z.infer<typeof hit>;

export const searchReplySchema = pageSchema(hit.extend({ by: z.enum(['words', 'meaning']) }))
  .extend({
    pending: z.number().describe('How many episodes the relay has yet to index.'),
    meaningProblem: z
      .string()
      .nullable()
      .describe('Why there are no hits by meaning, when the stack should have given them.'),
  })
  .meta({ id: 'SearchReply' });
export type SearchReply = z.infer<typeof searchReplySchema>;

const searchQuery = pageQuery.extend({
  q: z.string().trim().min(1, 'give some words to search for').max(500),
  type: z.enum(PASSAGE_TYPES).optional(),
  show: z.string().max(200).optional(),
  since: z.union([z.iso.date(), z.iso.datetime()], 'give a date such as 2026-01-31').optional(),
  speaker: z.string().max(200).optional(),
  grounded: z.stringbool().optional(),
  /** For a phone, which has searched the rest itself: hits by words from transcripts alone, and all those by meaning. */
  beyondDevice: z.stringbool().optional(),
});

export const SEARCH_ROUTES = {
  'GET /api/search': {
    summary: 'Search insights, quotes, summaries, topics, people, notes and full transcripts',
    access: 'viewer',
    query: searchQuery,
    reply: searchReplySchema,
  },
  'GET /api/answers': {
    summary: 'Whether a model is set up to write answers',
    access: 'operator',
    reply: z.object({ available: z.boolean() }),
  },
  'POST /api/answers': {
    summary: 'Have the model answer a question from these quotes, citing them',
    access: 'operator',
    body: z.object({ question: z.string().trim().min(1).max(500), quoteIds: z.array(z.string()).min(1).max(40) }),
    reply: z.object({ text: z.string(), citations: z.array(z.string()) }),
  },
} satisfies Declarations;
