// Where the analysis of an episode, or the hearing of a part of its audio, runs: on this machine, or on another.
import { messageOf } from '../../../../shared/platform/problem.ts';
import type { EpisodeInput, Host, Understanding } from '../../../understanding/analysis/understanding.ts';
import type { HeardPart, PartInput } from '../../../understanding/listening/heard.ts';
import type { ListeningProcess } from '../../../understanding/listening/process.ts';
import type { PaidCalls } from '../../../understanding/models/paid.ts';

export interface Task<Input = EpisodeInput> {
  /** The id stays the same when a job resumes after a restart. */
  id: string;
  /** The input is asked for when the work begins, which may be long after the task was handed over. */
  input: () => Input | Promise<Input>;
}

/** Hearing a part logs nothing and pays for nothing. */
export type AnyHost = Partial<Host> & Pick<Host, 'signal'>;

export interface Executor<Input = EpisodeInput, Result = Understanding, ItsHost = Host> {
  /** How many tasks the executor takes at once. */
  atOnce: number;
  /** Rejects as soon as the host's signal is aborted. */
  run(task: Task<Input>, host: ItsHost): Promise<Result>;
  /** What keeps the executor from working just now, in a sentence, or null. */
  obstacle?: () => Promise<string | null>;
}

export type PartExecutor = Executor<PartInput, HeardPart, AnyHost>;

export const partExecutor = (listening: ListeningProcess): PartExecutor => ({
  atOnce: listening.atOnce,
  run: async (task, { signal }) => listening.hear(await task.input(), signal),
});

/** A call on the host's `paid`, as it crosses to the relay. */
export type PaidCall = { begin: Parameters<PaidCalls['begin']>[0] } | { finish: Parameters<PaidCalls['finish']>[0] };

export type Answer = { value: unknown } | { error: string };

/** Stands in for `paid` in a thread or a worker, by sending each call to the relay. */
export function paidThrough(send: (call: PaidCall) => Promise<unknown>): PaidCalls {
  return {
    begin: (begin) => send({ begin }) as ReturnType<PaidCalls['begin']>,
    finish: (finish) => send({ finish }) as ReturnType<PaidCalls['finish']>,
  };
}

export function callPaid(paid: PaidCalls, call: PaidCall): Promise<unknown> {
  return 'begin' in call ? paid.begin(call.begin) : paid.finish(call.finish);
}

export async function answerTo(work: () => unknown): Promise<Answer> {
  try {
    return { value: (await work()) ?? null };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

export function valueOf(answer: Answer): unknown {
  if ('error' in answer) throw new Error(answer.error);
  return answer.value;
}
