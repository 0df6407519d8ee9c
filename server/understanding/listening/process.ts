// Listening runs in a process of its own, at low priority, whose threads share one copy of the model. It starts
// when there is work and ends soon after it, which gives its memory back.
import type { ChildProcess } from 'node:child_process';
import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { Problem } from '../../../shared/platform/problem.ts';
import { startProcess } from '../../platform/relay/package.ts';
import type { Settings } from '../../platform/settings/parse.ts';
import type { HeardPart, Part, PartInput } from './heard.ts';
import { speechModelOf, type SpeechModel } from './model.ts';

export type Request = { cut: string } | { hear: PartInput; model: SpeechModel };
type Answer = { value: unknown } | { error: string };
export type ToProcess = { id: number; request: Request } | { cancel: number };
export type FromProcess = { id: number; answer: Answer } | { isLoaded: true };

const IDLE_MS = 3000;
/** A decoder can spin for ever on damaged audio. This is long enough for a large model on a small, busy machine. */
const STUCK_MS = 30 * 60_000;
/** A quarter of the work is on the process's main thread, so more threads than this would only wait for it. */
const MOST_THREADS = 4;
const LAST_WORDS = 400;

class Child {
  isLoaded = false;
  isOver = false;
  private idle: NodeJS.Timeout | undefined;
  private lastWords = '';
  private lastId = 0;
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private readonly child: ChildProcess;

  constructor(threads: number) {
    this.child = startProcess('listen', ['--expose-gc'], {
      UV_THREADPOOL_SIZE: String(threads),
    });
    this.child.stderr?.on('data', (text) => (this.lastWords = (this.lastWords + String(text)).slice(-LAST_WORDS)));
    this.child.on('message', (message: FromProcess) => {
      if ('isLoaded' in message) this.isLoaded = true;
      else this.waiting.get(message.id)?.(message.answer);
    });
    const ended = (how: string): void => {
      this.isOver = true;
      for (const settle of this.waiting.values()) settle({ error: this.lastWords.trim().split('\n').at(-1) || how });
    };
    this.child.on('error', ({ message }) => ended(message));
    this.child.on('close', (code, signal) => ended(`its process ended with ${signal ?? `code ${code}`}`));
  }

  async ask(request: Request, signal: AbortSignal): Promise<Answer> {
    const id = ++this.lastId;
    const send = (message: ToProcess): boolean => this.child.send(message);
    const cancel = (): void => {
      send({ cancel: id });
      this.waiting.get(id)?.({ error: 'It was cancelled.' });
    };
    clearTimeout(this.idle);
    const stuck = setTimeout(() => this.end(), STUCK_MS);
    signal.addEventListener('abort', cancel);
    const answer = await new Promise<Answer>((settle) => {
      this.waiting.set(id, settle);
      send({ id, request });
    });
    clearTimeout(stuck);
    signal.removeEventListener('abort', cancel);
    this.waiting.delete(id);
    if (this.waiting.size === 0) this.idle = setTimeout(() => this.end(), signal.aborted ? 0 : IDLE_MS).unref();
    return answer;
  }

  private end(): void {
    this.isOver = true;
    this.child.kill('SIGKILL');
  }
}

export interface ListeningProcess {
  atOnce: number;
  /** Cuts an MP3 file at pauses. A file with no frames has no parts. */
  cut(file: string, signal: AbortSignal): Promise<Part[]>;
  /** Rejects with the `Problem` `cannot-listen` when the fault is the model's, and so would be any other part's too. */
  hear(input: PartInput, signal: AbortSignal): Promise<HeardPart>;
}

export function listeningProcess(
  settings: Pick<Settings, 'EARSHOT_LISTEN_THREADS' | 'EARSHOT_LISTEN_MODEL'>,
): ListeningProcess {
  const atOnce = Math.min(settings.EARSHOT_LISTEN_THREADS ?? availableParallelism(), MOST_THREADS);
  const limit = pLimit(atOnce);
  let current: Child | undefined;
  const ask = async (request: Request, signal: AbortSignal, tries = 2): Promise<unknown> => {
    signal.throwIfAborted();
    const child = current && !current.isOver ? current : (current = new Child(atOnce));
    const answer = await child.ask(request, signal);
    signal.throwIfAborted();
    if ('value' in answer) return answer.value;
    // The system may have ended the process for want of memory, or somebody by hand.
    if (tries > 1) return ask(request, signal, tries - 1);
    if ('cut' in request || child.isLoaded) throw new Error(`Listening broke off: ${answer.error}`);
    throw new Problem('cannot-listen', `The speech model ${request.model.name} could not be loaded: ${answer.error}`);
  };
  return {
    atOnce,
    cut: (file, signal) => limit(ask, { cut: file }, signal) as Promise<Part[]>,
    hear: async (input, signal) =>
      limit(ask, { hear: input, model: speechModelOf(settings.EARSHOT_LISTEN_MODEL) }, signal) as Promise<HeardPart>,
  };
}
