// What the relay answers before anything is added. None of it holds a secret in a form that can be read.
import type { FeedEpisode } from '../corpus/feeds/feed.ts';
import type { Adding } from '../corpus/feeds/following.ts';

export interface Login {
  user: string;
  password: string;
}

type PreviewEpisode = Pick<
  FeedEpisode,
  'guid' | 'title' | 'publishedAt' | 'durationSeconds' | 'audioUrl' | 'transcriptUrls'
>;

/** One way to start, and what it would do. `input` and `maxEpisodes` are for `POST /api/jobs`. */
export interface Choice {
  kind: 'linked' | 'newest' | 'all';
  /** For a private feed it is a sealed form of the address. */
  input: string;
  maxEpisodes: number;
  /** How many of those are not in the library yet. */
  fresh: number;
  withTranscript: number;
  estimateUsd: number | null;
}

export interface FeedPreview {
  url: string;
  title: string;
  author: string | null;
  about: string | null;
  /** A path on the relay. */
  coverUrl: string | null;
  isPrivate: boolean;
  /** In the feed's order. */
  episodes: PreviewEpisode[];
  /** The title of the one episode that the link was to. */
  linkedEpisode: string | null;
  choices: Choice[];
  /** What will happen to later episodes, or null when the feed is not checked for them. */
  adding: Adding | null;
  notices: string[];
}

export interface Previews {
  feeds: FeedPreview[];
  /** The links that gave no feed, when others did. */
  failures: { site: string; code: string; detail: string }[];
}

export interface DirectoryShow {
  title: string;
  author: string | null;
  episodeCount: number | null;
  coverUrl: string | null;
  /** What to preview, or null when the show has no public feed. */
  input: string | null;
}

export interface Imported {
  feeds: { url: string; title: string; input: string; followed: boolean }[];
  /** Entries that name no usable feed. */
  skipped: { title: string; reason: string }[];
}
