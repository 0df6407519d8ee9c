// A worker's side of the queue. The work runs in threads, so that a long computation cannot cost it its lease.
import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { Worker, type Job } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Logger } from 'pino';
import { VERSION } from '../../../platform/relay/package.ts';
import type { ListeningProcess } from '../../../understanding/listening/process.ts';
import { paidThrough, partExecutor, valueOf, type Answer, type Executor } from './executor.ts';
import { ANSWERED, ASKED, connect, mailboxOf, POLL_MS, QUEUES, WANTED, type Question, type Ticket } from './queue.ts';
import { threadExecutor } from './threads.ts';

/** An episode that has outlived this many workers is taken to be what kills them, and fails. */
const LOST_WORKERS = 5;
const LOOK_FOR_LOST_MS = 2000;

/** Asking must not bring back a mailbox that the relay has removed. */
const ASK = `if redis.call('hexists', KEYS[1], '${WANTED}') == 1 then redis.call('hset', KEYS[1], ARGV[1], ARGV[2]) end`;

/** Works on one task. Resolves to null when the relay no longer wants the result. */
async function work<Input, Result>(
  redis: Redis,
  executor: Executor<Input, Result>,
  { id = '', data }: Job<Ticket>,
): Promise<Result | null> {
  if (data.version !== VERSION) {
    throw new Error(`A worker runs Earshot ${VERSION} and the relay ${data.version}. Give both the same version.`);
  }
  const mailbox = mailboxOf(id);
  const wanted = await redis.hget(mailbox, WANTED);
  if (wanted === null) return null;
  const over = new AbortController();
  const { signal } = over;
  const attempt = randomUUID();
  let asked = 0;
  const ask = async (question: Question): Promise<unknown> => {
    // The number is padded, since the relay takes questions in the order of their names.
    const name = `${attempt}:${String(++asked).padStart(6, '0')}`;
    await redis.eval(ASK, 1, mailbox, ASKED + name, JSON.stringify(question));
    for (;;) {
      await delay(POLL_MS, null, { signal });
      const [stillWanted, answer] = await redis.hmget(mailbox, WANTED, ANSWERED + name);
      if (!answer || stillWanted !== wanted) continue;
      await redis.hdel(mailbox, ANSWERED + name);
      return valueOf(JSON.parse(answer) as Answer);
    }
  };
  const watch = async (): Promise<void> => {
    while ((await redis.hget(mailbox, WANTED)) === wanted) await delay(POLL_MS, null, { signal });
    over.abort();
  };
  watch().catch(() => undefined);
  const lines: Promise<unknown>[] = [];
  const log = (line: string): void => void lines.push(ask({ line }).catch(() => undefined));
  try {
    const task = { id, input: () => ask({ input: true }) as Promise<Input> };
    return await executor.run(task, { log, paid: paidThrough((call) => ask({ call })), signal });
  } catch (error) {
    if (signal.aborted) return null;
    throw error;
  } finally {
    await Promise.all(lines);
    over.abort();
  }
}

export interface WorkerOptions {
  url: string;
  atOnce: number;
  listening: ListeningProcess;
  /** How long after a worker falls silent its episodes go to another. */
  leaseSeconds: number;
  log: Logger;
}

/** Starts a worker. Once it is connected, this resolves to a function that stops it after its current episodes. */
export async function startQueueWorker({
  url,
  atOnce,
  listening,
  leaseSeconds,
  log,
}: WorkerOptions): Promise<() => Promise<void>> {
  const redis = connect(url, (cause) => log.warn({ cause }, cause ? 'the queue does not answer' : 'the queue is back'));
  const serve = <Input, Result>(queue: string, what: string, executor: Executor<Input, Result>): Worker<Ticket> => {
    const worker = new Worker<Ticket>(queue, (job) => work(redis, executor, job), {
      connection: redis,
      concurrency: executor.atOnce,
      lockDuration: leaseSeconds * 1000,
      stalledInterval: LOOK_FOR_LOST_MS,
      maxStalledCount: LOST_WORKERS,
    });
    worker.on('error', (error) => log.debug({ err: error }, 'queue error'));
    worker.on('active', ({ id }) => log.info({ task: id }, `took ${what}`));
    worker.on('completed', ({ id }, result) => log.info({ task: id }, `${result ? 'finished' : 'dropped'} ${what}`));
    worker.on('failed', (job, error) => log.warn({ task: job?.id, err: error }, `${what} failed`));
    return worker;
  };
  const workers = [
    serve(QUEUES.episodes, 'an episode', threadExecutor(atOnce)),
    serve(QUEUES.parts, 'a part of a recording', partExecutor(listening)),
  ];
  await Promise.all(workers.map((worker) => worker.waitUntilReady()));
  return async () => {
    await Promise.all(workers.map((worker) => worker.close()));
    redis.disconnect();
  };
}
