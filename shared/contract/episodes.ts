// The compact record of an episode, which the relay mirrors and a phone stores, with its show and its transcript.
import { z } from 'zod';
import { time } from './declaration.ts';

/** A show that has episodes in the corpus. Its `id` is every such episode's `feedId`. */
export const showSchema = z
  .object({
    id: z.string(),
    title: z.string(),
    description: z.string().nullable(),
    url: z.string().nullable().describe("The feed's address, with no credentials."),
    hasCover: z.boolean().describe('Whether `/api/covers/:id` has a picture to give.'),
  })
  .meta({ id: 'Show' });
export type Show = z.infer<typeof showSchema>;

const source = z
  .enum(['transcript', 'speech-to-text', 'show-notes'])
  .describe('What the insights were drawn from. Those from `show-notes` are never grounded.');
export type EpisodeSource = z.infer<typeof source>;

export const topicSchema = z.object({ id: z.string(), label: z.string() }).meta({ id: 'Topic' });
export type Topic = z.infer<typeof topicSchema>;

export const personSchema = z
  .object({ id: z.string(), name: z.string(), role: z.enum(['host', 'guest', 'mentioned']) })
  .meta({ id: 'Person' });
export type Person = z.infer<typeof personSchema>;

export const organisationSchema = z.object({ id: z.string(), name: z.string() }).meta({ id: 'Organisation' });
export type Organisation = z.infer<typeof organisationSchema>;

export const quoteSchema = z
  .object({
    id: z.string(),
    text: z.string(),
    startSeconds: z.number().nullable(),
    endSeconds: z.number().nullable(),
    speaker: z.string().nullable(),
    speakerId: z.string().nullable(),
  })
  .meta({ id: 'Quote' });
export type Quote = z.infer<typeof quoteSchema>;

export const insightSchema = z
  .object({
    id: z.string(),
    text: z.string(),
    grounded: z.boolean(),
    confidence: z.number().nullable(),
    topicIds: z.array(z.string()).describe("Those of the episode's topics that the insight is about."),
    quotes: z.array(quoteSchema),
  })
  .meta({ id: 'Insight' });
export type Insight = z.infer<typeof insightSchema>;

const common = z.object({
  id: z.string(),
  feedId: z.string(),
  feedTitle: z.string(),
  title: z.string(),
  publishedAt: time.nullable(),
  addedAt: time.describe('When the relay first saw the episode.'),
  durationSeconds: z.number().nullable(),
  source,
  hasGi: z.boolean(),
  hasKg: z.boolean(),
  topics: z.array(topicSchema).describe('Best first, as are people and organisations.'),
  people: z.array(personSchema),
  organisations: z.array(organisationSchema),
});

/** What lists, the digest and charts need, so that they never read whole episodes. */
export const episodeCardSchema = common
  .extend({
    teaser: z.string().nullable(),
    insightCount: z.number(),
    groundedCount: z.number(),
    quoteCount: z.number(),
  })
  .meta({ id: 'EpisodeCard' });
export type EpisodeCard = z.infer<typeof episodeCardSchema>;

/** Stored episodes pass this schema, so a new field needs a `.default()` until the mirror has read them again. */
export const episodeSchema = common
  .extend({
    guid: z.string(),
    link: z.string().nullable(),
    audioUrl: z
      .string()
      .nullable()
      .describe(
        'Null when there is no audio, or its address holds a secret. `hasAudio` says whether the relay can play it.',
      ),
    hasAudio: z.boolean(),
    hasTranscript: z.boolean(),
    listenedAt: time
      .optional()
      .describe(
        'When the relay made the transcript by listening. `/api/audio/:id` then has the recording that it heard.',
      ),
    language: z.string().nullable(),
    notice: z.string().nullable().describe('Why the result is less than was asked for, such as a model that failed.'),
    summary: z.object({ text: z.string().nullable(), bullets: z.array(z.string()) }),
    insights: z.array(insightSchema),
  })
  .meta({ id: 'Episode' });
export type Episode = z.infer<typeof episodeSchema>;

export const segmentSchema = z
  .object({
    startSeconds: z.number().nullable().describe('Null in a transcript that has no times.'),
    endSeconds: z.number().nullable(),
    speaker: z.string().nullable(),
    text: z.string(),
    doubtful: z.literal(true).optional().describe('A machine heard this stretch and was unsure of it.'),
  })
  .meta({ id: 'Segment' });
export type Segment = z.infer<typeof segmentSchema>;

export const transcriptSchema = z.object({ segments: z.array(segmentSchema) }).meta({ id: 'Transcript' });
export type Transcript = z.infer<typeof transcriptSchema>;
