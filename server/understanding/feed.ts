// A feed once it has been read: the same shape for RSS and Atom. Titles are plain text; descriptions may be HTML.
import { z } from 'zod';

const feedPersonSchema = z.object({
  name: z.string(),
  /** The role as the feed spells it, in lower case: `host`, `guest` and so on. */
  role: z.string().nullable(),
});
export type FeedPerson = z.infer<typeof feedPersonSchema>;

export const feedEpisodeSchema = z.object({
  /** The guid that the feed gives, or null. */
  guid: z.string().nullable(),
  /** What the corpus knows the episode by: never empty, and unique within the feed. */
  key: z.string(),
  title: z.string(),
  description: z.string().nullable(),
  link: z.string().nullable(),
  publishedAt: z.string().nullable(),
  durationSeconds: z.number().nullable(),
  audioUrl: z.string().nullable(),
  /** The transcripts' URLs, best format first. */
  transcriptUrls: z.array(z.string()),
  people: z.array(feedPersonSchema),
  keywords: z.array(z.string()),
});
export type FeedEpisode = z.infer<typeof feedEpisodeSchema>;

export const feedDetailsSchema = z.object({
  title: z.string(),
  description: z.string().nullable(),
  author: z.string().nullable(),
  language: z.string().nullable(),
  imageUrl: z.string().nullable(),
  link: z.string().nullable(),
  people: z.array(feedPersonSchema),
});
export type FeedDetails = z.infer<typeof feedDetailsSchema>;

export interface Feed extends FeedDetails {
  episodes: FeedEpisode[];
}

export const feedContextSchema = z.object({
  /** Fingerprints of the sentences that recur in its show notes. */
  boilerplate: z.array(z.string()),
  /** Lower-case words, and pairs of them, that a large share of its episodes use, with that share. */
  routine: z.array(z.tuple([z.string(), z.number()])),
  /** Runs of capitalised words, with the share of episodes that have each. Most frequent first. */
  names: z.array(z.tuple([z.string(), z.number()])),
});
export type FeedContext = z.infer<typeof feedContextSchema>;
