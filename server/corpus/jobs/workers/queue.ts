// What the relay and its workers agree on. BullMQ holds which episodes wait and who has which. Beside each lies a
// mailbox, a Redis hash that both sides poll: unlike a subscription it loses nothing while either side is away.
import { Redis, type RedisOptions } from 'ioredis';
import type { PaidCall } from './executor.ts';

/** Listening has a queue of its own, so that hours of it never hold up an episode. */
export const QUEUES = { episodes: 'earshot-episodes', parts: 'earshot-listening' };
export const POLL_MS = 150;

export interface Ticket {
  /** The relay's version, which the worker's must equal, since the two exchange the analysis's own types. */
  version: string;
}

/** The input is asked for too, so that keys and passwords are in Redis only for the moment that they cross it. */
export type Question = { input: true } | { line: string } | { call: PaidCall };

export const mailboxOf = (taskId: string): string => `earshot:mailbox:${taskId}`;

/**
 * This field holds a random word. A worker drops its task when the word is gone (a cancel) or changed (Redis lost its
 * data).
 */
export const WANTED = 'wanted';
export const ASKED = 'asked:';
export const ANSWERED = 'answered:';

/**
 * Connects to Redis, and retries for as long as it is unreachable. `onChange` gets the cause, then null on recovery.
 */
export function connect(url: string, onChange: (fault: string | null) => void, options: RedisOptions = {}): Redis {
  let isUnreachable = false;
  const redis = new Redis(url, { maxRetriesPerRequest: null, ...options } as RedisOptions & { replyMapping?: never });
  redis.on('error', (error: NodeJS.ErrnoException) => {
    if (!isUnreachable) onChange(error.code ?? error.message);
    isUnreachable = true;
  });
  redis.on('ready', () => {
    if (isUnreachable) onChange(null);
    isUnreachable = false;
  });
  return redis;
}
