// A remote stack as Settings shows and changes it.
import type { StackStatus } from './stack.ts';

interface Ability {
  is: boolean;
  /** What the stack must be started with to have it. */
  flags: string[];
}

export interface RemoteDetails {
  url: string;
  path: string;
  /** Null until the stack has answered once. */
  version: string | null;
  problem: StackStatus['problem'];
  abilities: Record<'oneFeed' | 'jobs' | 'feeds' | 'config' | 'search', Ability>;
  /** For the stack's `PODCAST_JOB_WEBHOOK_URL`. `secret` is the part of it to keep off a screen. */
  webhook: { url: string; secret: string };
}

/** Null leaves it to the operator config. */
export interface FeedLimits {
  maxEpisodes: number | null;
  order: 'newest' | 'oldest' | null;
}

export interface SavedFeed extends FeedLimits {
  id: string;
  /** With no credentials. */
  url: string;
  title: string | null;
  /** The names of the entry's other overrides, which the relay leaves as they are. */
  otherOverrides: string[];
}

export interface OperatorConfig {
  /** YAML. */
  content: string;
  /** Send it back with a change, which is refused if the file has changed meanwhile. */
  version: string;
  profile: string | null;
  profiles: string[];
  defaultProfile: string | null;
}

export interface Schedule {
  name: string;
  cron: string;
  enabled: boolean;
  nextRunAt: string | null;
}

export interface Schedules {
  items: Schedule[];
  timeZone: string;
  isRunning: boolean;
}

export interface IndexState {
  isBuilt: boolean;
  passages: number | null;
  builtAt: string | null;
  model: string | null;
  /** The corpus has changed since it was built. */
  isBehind: boolean;
  isRebuilding: boolean;
  lastError: string | null;
}
