// A feed once it has been read: the same shape for RSS and Atom. Titles are plain text; descriptions may be HTML.

export interface FeedPerson {
  name: string;
  /** The role as the feed spells it, in lower case: `host`, `guest` and so on. */
  role: string | null;
}

export interface FeedEpisode {
  /** The guid that the feed gives, or null. */
  guid: string | null;
  /** What the corpus knows the episode by: never empty, and unique within the feed. */
  key: string;
  title: string;
  description: string | null;
  link: string | null;
  publishedAt: string | null;
  durationSeconds: number | null;
  audioUrl: string | null;
  /** The transcripts' URLs, best format first. */
  transcriptUrls: string[];
  people: FeedPerson[];
  keywords: string[];
}

export interface FeedDetails {
  title: string;
  description: string | null;
  author: string | null;
  language: string | null;
  imageUrl: string | null;
  link: string | null;
  people: FeedPerson[];
}

export interface Feed extends FeedDetails {
  episodes: FeedEpisode[];
}
