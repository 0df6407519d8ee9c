import type { Adding } from './following.ts';

/** A new episode that was seen in the feed. It has stopped waiting once the library has it. */
interface WaitingEpisode {
  key: string;
  /** The one that it has or will have in the library. */
  id: string;
  /** The relay has started a job for it by itself, which it does only once. */
  tried: boolean;
}

/** A feed that the relay knows. Its `id` is its show's. */
export interface Subscription {
  id: string;
  /** With no credentials. */
  url: string;
  title: string;
  /** Its real address has a password or what looks like a token. */
  isPrivate: boolean;
  /** A paused feed is not checked. */
  paused: boolean;
  adding: Adding;
  checkedAt: string;
  /** How many checks in a row have failed, and why the last did. */
  failures: number;
  error: string | null;
  /** What the last reading had to leave out, such as a page that could not be reached. */
  notice: string | null;
  waiting: WaitingEpisode[];
}

/** After this many failed checks in a row a feed counts as failing. */
export const FAILING_AFTER = 3;
