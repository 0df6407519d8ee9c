// The thread that works on episodes. Each comes with a port of its own, and closing that port cancels it.
import { parentPort } from 'node:worker_threads';
import { understandEpisode } from '../../../understanding/analysis/understand.ts';
import { answerTo, paidThrough, valueOf, type Answer } from './executor.ts';
import type { Assignment, FromThread, ToThread } from './threads.ts';

parentPort?.on('message', ({ input, port }: Assignment) => {
  const send = (message: FromThread): void => port.postMessage(message);
  const waiting: ((answer: Answer) => void)[] = [];
  const cancel = new AbortController();
  port.on('message', ({ number, answer }: ToThread) => waiting[number]?.(answer));
  port.on('close', () => cancel.abort());
  const host = {
    log: (line: string) => send({ line }),
    paid: paidThrough((call) =>
      new Promise<Answer>((resolve) => send({ call, number: waiting.push(resolve) - 1 })).then(valueOf),
    ),
    signal: cancel.signal,
  };
  void answerTo(() => understandEpisode(input, host)).then((result) => send({ result }));
});
