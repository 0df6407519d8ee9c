// The relay's side of the queue: hands a task over, answers its worker's questions, and takes the result.
import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { VERSION } from '../../../platform/relay/package.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { answerTo, callPaid, type AnyHost, type Executor, type Task } from './executor.ts';
import { ANSWERED, ASKED, connect, mailboxOf, POLL_MS, QUEUES, WANTED, type Question, type Ticket } from './queue.ts';

/** What a relay that never comes back leaves in Redis is gone after this long. */
const TTL_SECONDS = 24 * 3600;
const LOOK_FOR_WORKERS_MS = 2000;

/** While Redis is away its commands wait, and a cancelled job must not wait with them. */
function unlessAborted<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

export function queueExecutor<Input, Result>(
  relay: Pick<Relay, 'log' | 'stopping' | 'onStop'>,
  { url, work, atOnce }: { url: string; work: keyof typeof QUEUES; atOnce: number },
): Executor<Input, Result, AnyHost> {
  let fault: string | null = null;
  const redis = connect(url, (now) => {
    fault = now;
    if (now) relay.log.warn({ cause: now }, 'the queue does not answer');
  });
  // Nothing reads BullMQ's stream of events, in which each result would be kept whole.
  const queue = new Queue<Ticket, Result>(QUEUES[work], { connection: redis, streams: { events: { maxLen: 1 } } });
  // The connection reports its own failures.
  queue.on('error', () => undefined);
  relay.onStop(() => redis.disconnect());

  const offer = async ({ id }: Task<Input>): Promise<void> => {
    await redis.multi().hsetnx(mailboxOf(id), WANTED, randomUUID()).expire(mailboxOf(id), TTL_SECONDS).exec();
    const retention = { age: TTL_SECONDS };
    // After a restart the queue has this id already, and the work goes on where it is.
    await queue.add(
      'episode',
      { version: VERSION },
      { jobId: id, removeOnComplete: retention, removeOnFail: retention },
    );
  };

  const answerQuestions = async (task: Task<Input>, host: AnyHost, heard: Set<string>): Promise<boolean> => {
    const mailbox = mailboxOf(task.id);
    const fields = await redis.hgetall(mailbox);
    for (const field of Object.keys(fields).sort()) {
      if (!field.startsWith(ASKED) || heard.has(field)) continue;
      heard.add(field);
      const question = JSON.parse(fields[field] ?? '') as Question;
      const asked = (): unknown => {
        if ('input' in question) return task.input();
        return 'line' in question ? host.log?.(question.line) : host.paid && callPaid(host.paid, question.call);
      };
      // The question stays until it is answered, so a relay that is killed meanwhile finds it again.
      void answerTo(asked)
        .then(async (answer) => {
          if (host.signal.aborted) return;
          const reply = [field.replace(ASKED, ANSWERED), JSON.stringify(answer)] as const;
          await redis
            .multi()
            .hset(mailbox, ...reply)
            .hdel(mailbox, field)
            .expire(mailbox, TTL_SECONDS)
            .exec();
        })
        .catch(() => heard.delete(field));
    }
    return WANTED in fields;
  };

  const follow = async (task: Task<Input>, host: AnyHost): Promise<Result> => {
    const heard = new Set<string>();
    for (let isOffered = false; ; await delay(POLL_MS, null, { signal: host.signal })) {
      if (!isOffered) await offer(task);
      const hasMailbox = await answerQuestions(task, host, heard);
      const state = await queue.getJobState(task.id);
      const job = state === 'completed' || state === 'failed' ? await queue.getJob(task.id) : undefined;
      if (job && state === 'completed' && job.returnvalue) return job.returnvalue;
      if (job && state === 'failed') throw new Error(job.failedReason);
      // A Redis that restarted with nothing saved has forgotten the task, and its worker has dropped it.
      if (job) await queue.remove(task.id);
      isOffered = hasMailbox && state !== 'unknown' && !job;
    }
  };

  return {
    atOnce,
    async obstacle() {
      if (fault) return `The queue does not answer (${fault}). The job goes on when it does.`;
      // A hosted Redis may not let its clients be listed.
      const workers = await Promise.race([queue.getWorkersCount().catch(() => null), delay(LOOK_FOR_WORKERS_MS, null)]);
      return workers === 0 ? 'No worker is connected. Start one with "earshot worker".' : null;
    },
    async run(task, host) {
      host.signal.throwIfAborted();
      try {
        return await unlessAborted(follow(task, host), host.signal);
      } finally {
        // At shutdown the task stays, for the next start to pick up. Otherwise this is also how its worker is stopped.
        if (!relay.stopping.aborted) void Promise.allSettled([redis.del(mailboxOf(task.id)), queue.remove(task.id)]);
      }
    },
  };
}
