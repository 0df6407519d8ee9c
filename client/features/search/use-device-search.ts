import { useEffect } from 'react';
import { cell } from '../../common/device/cell.ts';
import { useCell } from '../../common/device/hooks.ts';
import { storageState } from '../../common/device/storage-health.ts';
import type { Answer, Question } from './engine.ts';

export type Answered = Answer & { question: Question };

const latest = cell<Answered | null>(null);
let asked = '';
let engine: ((question: Question) => void) | undefined;

/** An answer to an earlier question is dropped, so a slow one never replaces a newer one. */
function receive(answer: Answer): void {
  if (answer.to === asked) latest.set({ ...answer, question: JSON.parse(asked) as Question });
}

function adopt(started: NonNullable<typeof engine>): void {
  engine = started;
  if (asked) send(asked);
}

function startInPage(): void {
  // Questions that come while it loads are not lost: the latest is asked once it has.
  engine = () => undefined;
  void import('./engine.ts').then(({ startEngine }) => adopt(startEngine(receive)));
}

/** One worker for as long as the app is open. A database that lives in memory is out of a worker's reach. */
function start(): void {
  if (storageState.get() === 'memory') return startInPage();
  const worker = new Worker(new URL('./search.worker.ts', import.meta.url), { type: 'module' });
  worker.addEventListener('message', (event: MessageEvent<Answer>) => receive(event.data));
  const takeOver = (event: Event): void => {
    event.preventDefault();
    worker.terminate();
    startInPage();
  };
  worker.addEventListener('error', takeOver, { once: true });
  adopt((question) => worker.postMessage(question));
}

function send(question: string): void {
  asked = question;
  if (engine) engine(JSON.parse(question) as Question);
  else start();
}

export function ask(question: Question): void {
  if (JSON.stringify(question) !== asked) send(JSON.stringify(question));
}

/** Keeps this the question for as long as the screen shows. */
export function useAsking(question: Question): void {
  const json = JSON.stringify(question);
  useEffect(() => ask(JSON.parse(json) as Question), [json]);
  useEffect(
    () => () => {
      asked = '';
      latest.set(null);
    },
    [],
  );
}

/** The last answer stays until the next arrives. */
export const useAnswer = (): Answered | null => useCell(latest);
