// What goes into the analysis of one episode and what comes out. Both are plain JSON, as they cross threads and machines.
import type { EpisodeSource, Organisation, Person, Segment, Topic } from '../../../shared/contract/episodes.ts';
import type { FeedContext, FeedDetails, FeedEpisode } from '../feed.ts';
import type { PaidCalls } from '../models/paid.ts';
import type { Plan } from '../models/plan.ts';
import type { Embeddings } from '../models/semantic.ts';

export interface EpisodeInput {
  feed: FeedDetails;
  episode: FeedEpisode;
  context: FeedContext;
  /** A transcript file's text, used in place of the episode's links. */
  transcript?: string | undefined;
  /** What the relay's own recogniser heard: sentences with estimated times and no speakers. No provider is then asked. */
  heard?: Segment[] | undefined;
  /** Names of people and organisations, and topic labels, from the show's other episodes. Most widespread first. */
  spellings?: string[] | undefined;
  /** Whether the episode can be listened to later, which makes it worth adding with nothing but its title. */
  canListen?: boolean | undefined;
  /** The models to use, or null for none. A plan holds API keys, so it is never stored or logged. */
  plan: Plan | null;
  fetching: { allowHosts: string[]; credentials?: { origin: string; authorization: string } | null | undefined };
}

export interface Host {
  log(line: string): void;
  paid: PaidCalls;
  signal: AbortSignal;
}

/** A place in a transcript: a segment's index, and a UTF-16 offset in that segment's text. */
export interface Position {
  segment: number;
  offset: number;
}

/** `text` is exactly what lies from `from` up to `to`, with one space between segments. One speaker says all of it. */
export interface FoundQuote {
  text: string;
  from: Position;
  to: Position;
  startSeconds: number | null;
  endSeconds: number | null;
  speaker: string | null;
}

export interface FoundInsight {
  text: string;
  /** An insight is grounded exactly when it has a quote. */
  grounded: boolean;
  confidence: number | null;
  topicIds: string[];
  quotes: FoundQuote[];
}

/** Every list is sorted best first. */
export interface Findings {
  summary: { text: string | null; bullets: string[] };
  topics: Topic[];
  people: Person[];
  organisations: Organisation[];
  insights: FoundInsight[];
}

export interface Understanding extends Findings {
  source: EpisodeSource;
  /** Why the result is less than was asked for. */
  notice: string | null;
  language: string | null;
  /** The transcript, which is empty for `show-notes`. No segment's text is empty or holds a line break. */
  segments: Segment[];
  /** The model that wrote the findings, or null when none did. */
  model: string | null;
  embeddings: Embeddings | null;
}
