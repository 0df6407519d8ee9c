// Runs episodes in threads, which start when there is work and end soon after it. Episodes share a thread when cores
// are few: each thread has to load and warm up its own language model, and an episode mostly waits for the network.
import { on, once } from 'node:events';
import { availableParallelism } from 'node:os';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { startWorker } from '../../../platform/relay/package.ts';
import type { EpisodeInput, Host, Understanding } from '../../../understanding/analysis/understanding.ts';
import type { Feed, FeedContext } from '../../../understanding/feed.ts';
import { answerTo, callPaid, valueOf, type Answer, type Executor, type PaidCall } from './executor.ts';

export type Assignment = { input: EpisodeInput; port: MessagePort };
export type ToThread = { number: number; answer: Answer };
export type FromThread = { line: string } | { number: number; call: PaidCall } | { result: Answer };

const IDLE_MS = 5000;
/** A thread that needs more memory than this ends, and the relay lives on. */
const HEAP_MB = 1024;

class Thread {
  episodes = 0;
  isOver = false;
  private idle: NodeJS.Timeout | undefined;
  private readonly worker = startWorker('episode', { resourceLimits: { maxOldGenerationSizeMb: HEAP_MB } });
  /** Resolves to why the thread ended. */
  readonly ended = new Promise<string>((resolve) => {
    this.worker.on('error', ({ message }: Error) => resolve(message));
    this.worker.on('exit', () => resolve('It was stopped'));
  }).finally(() => (this.isOver = true));

  /** Works on one episode. Resolves to null when the thread ends first. */
  async work(input: EpisodeInput, host: Host): Promise<Answer | null> {
    const { port1: port, port2 } = new MessageChannel();
    const reply = (message: ToThread): void => port.postMessage(message);
    const messages = on(port, 'message', { signal: host.signal, close: ['close'] }) as AsyncIterable<[FromThread]>;
    clearTimeout(this.idle);
    this.episodes++;
    this.worker.postMessage({ input, port: port2 } satisfies Assignment, [port2]);
    // The port is all that keeps the process alive, so an idle thread does not.
    this.worker.unref();
    const lost = (): void => port.close();
    this.worker.setMaxListeners(0).once('exit', lost);
    try {
      for await (const [message] of messages) {
        if ('result' in message) return message.result;
        if ('line' in message) host.log(message.line);
        else void answerTo(() => callPaid(host.paid, message.call)).then((answer) => reply({ ...message, answer }));
      }
      return null;
    } finally {
      this.worker.off('exit', lost);
      port.close();
      // After a cancel the thread ends at once, which is the only way to stop a long computation.
      if (--this.episodes === 0) this.idle = setTimeout(() => this.end(), host.signal.aborted ? 0 : IDLE_MS).unref();
    }
  }

  private end(): void {
    this.isOver = true;
    void this.worker.terminate();
  }
}

export function threadExecutor(atOnce: number): Executor {
  // One core is left to the relay, and to the threads in which V8 compiles and collects.
  const most = Math.max(1, availableParallelism() - 1);
  let threads: Thread[] = [];
  const leastBusy = (): Thread => {
    threads = threads.filter(({ isOver }) => !isOver).sort((a, b) => a.episodes - b.episodes);
    const [first] = threads;
    if (first && (first.episodes === 0 || threads.length >= most)) return first;
    const thread = new Thread();
    threads.push(thread);
    return thread;
  };
  return {
    atOnce,
    async run(task, host) {
      const input = await task.input();
      host.signal.throwIfAborted();
      const shared = await leastBusy().work(input, host);
      if (shared) return valueOf(shared) as Understanding;
      // Another episode may have been what ended that thread, so this one gets a thread to itself.
      const own = new Thread();
      const alone = await own.work(input, host);
      if (!alone) throw new Error(`The thread that was working on it ended. ${await own.ended}.`);
      return valueOf(alone) as Understanding;
    },
  };
}

/** Reading a feed's show notes takes long enough that the relay's requests would have to wait for it. */
export async function contextInThread(feed: Feed, signal: AbortSignal): Promise<FeedContext> {
  const thread = startWorker('feed-context', { workerData: feed });
  try {
    return ((await once(thread, 'message', { signal })) as [FeedContext])[0];
  } finally {
    void thread.terminate();
  }
}
