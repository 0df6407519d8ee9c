// The one interface to whatever turns feeds into a corpus. Nothing outside this folder asks which kind it is.
import { z } from 'zod';
import type { Transcript } from '../../../shared/contract/episodes.ts';
import type { StackStatus } from '../../../shared/contract/stack.ts';
import type { JobProgress } from '../../../shared/corpus/job.ts';
import type { FeedEpisode } from '../../understanding/feed.ts';

/** An episode as the stack lists it. */
export interface CorpusEntry {
  /** The stack's `feed_id` and `episode_id`, which together identify the episode. */
  stackFeedId: string;
  stackEpisodeId: string;
  /** The path from the corpus's root. It changes when the episode is redone. */
  metadataPath: string;
  /** The version changes whenever any of the episode's files does. */
  version: string;
}

export interface CorpusListing {
  entries: CorpusEntry[];
  /** Only a complete listing shows that an episode is gone. */
  complete: boolean;
}

/** The parsed JSON of an episode's files, unchecked. A file that is absent or unreadable is null. */
export interface EpisodeFiles {
  metadata: unknown;
  gi: unknown;
  kg: unknown;
  /** A sentence for each file that exists but could not be read. */
  faults: string[];
  /** Replaces the entry's `version`, when reading the files has told more than listing them did. */
  version?: string;
}

export interface SemanticHit {
  stackFeedId: string;
  stackEpisodeId: string;
  text: string;
  score: number;
}

interface Corpus {
  /** Identifies the corpus. The result differs for another stack, or another path on it. */
  identity(): string;
  /**
   * A stack that cannot see every change in a list compares with what is `mirrored`, a few files at a time, or all of
   * them when it is asked to be `thorough`.
   */
  listEpisodes(options?: { mirrored?: CorpusEntry[]; thorough?: boolean }): Promise<CorpusListing>;
  /** Rejects when the stack cannot be reached, so that a transient fault is not taken for a missing file. */
  readEpisode(entry: CorpusEntry): Promise<EpisodeFiles>;
  readTranscript(entry: CorpusEntry): Promise<Transcript | null>;
  removeEpisodes(entries: CorpusEntry[]): Promise<void>;
  /**
   * Returns hits best first. A stack that cannot search by meaning finds nothing, or rejects with a `Problem` that says
   * why.
   */
  searchByMeaning(query: string, limit: number, signal: AbortSignal): Promise<SemanticHit[]>;
}

export interface JobOrder {
  jobId: string;
  /** The subscription to run, or null for all saved feeds and for a job that was started elsewhere. */
  feedId: string | null;
  maxEpisodes: number | null;
  /** When this is set, the job takes only the feed's episodes with these keys. */
  episodeKeys: string[] | null;
  /** Whether to process the episodes again although the corpus has them. */
  redo: boolean;
  /** Whether to add nothing, and listen to episodes that the corpus has. Only a stack that `can.listen` is asked to. */
  listen: boolean;
  /**
   * What `saveCheckpoint` last stored for this job. It is null at first, and set when the job resumes after a restart.
   */
  checkpoint: unknown;
}

export interface JobReporter {
  /** Stores a checkpoint before it returns. The job's order carries the checkpoint after a restart. */
  saveCheckpoint(checkpoint: unknown): void;
  progress(change: JobProgress): void;
  /** Reports that the job has left the queue. */
  started(at?: string): void;
  log(line: string): void;
  /** Queues a job that listens to these episodes, and begins with this checkpoint. A job has one follow-up at most. */
  listenNext(episodeIds: string[], checkpoint: unknown): void;
  /**
   * This signal is aborted when the operator cancels or pauses. At shutdown `relay.stopping` is instead, and the job resumes at
   * the next start.
   */
  cancelled: AbortSignal;
}

export const jobOutcomeSchema = z.object({
  state: z.enum(['succeeded', 'failed', 'cancelled']),
  /** How many episodes were added, or null when the stack cannot tell: the relay then counts what its mirror gained. */
  added: z.number().nullable(),
  error: z.string().nullable(),
  notice: z.string().nullable(),
  endedAt: z.string().optional(),
});
export type JobOutcome = z.infer<typeof jobOutcomeSchema>;

export interface Stack extends Corpus {
  /** The status as last seen, with no request to the stack. */
  status(): StackStatus;
  /** Asks the stack now, and never rejects: a failure is in the status's `problem`. */
  probe(): Promise<StackStatus>;
  /** Queues, runs and follows a job to its end. It is called again for each unfinished job after a restart. */
  runJob(order: JobOrder, reporter: JobReporter): Promise<JobOutcome>;
  /** The end of the stack's own log of a job, or null when the lines given to `JobReporter.log` are all there is. */
  readLog(order: JobOrder): Promise<string | null>;
  /** Those of a feed's episodes whose transcript would replace a lesser one in the corpus, and has not been tried. */
  withNewTranscripts(stackFeedId: string, episodes: FeedEpisode[]): Promise<FeedEpisode[]>;
  /** What these episodes would cost in US dollars, or null when that is unknown. */
  estimate(episodes: { durationSeconds: number | null; hasTranscript: boolean }[]): number | null;
}
