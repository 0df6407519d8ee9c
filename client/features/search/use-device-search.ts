import { useEffect } from 'react';
import { useStore } from '../../common/device/hooks.ts';
import { storageState } from '../../common/device/storage-health.ts';
import { createStore } from '../../common/device/store.ts';
import type { SearchRequest, SearchResult } from './engine.ts';

export type AnsweredSearch = SearchResult & { question: SearchRequest };

const latest = createStore<AnsweredSearch | null>(null);
let asked = '';
let engine: ((question: SearchRequest) => void) | undefined;

/** An answer to an earlier question is dropped, so a slow one never replaces a newer one. */
function receive(answer: SearchResult): void {
  if (answer.to === asked) latest.set({ ...answer, question: JSON.parse(asked) as SearchRequest });
}

function adopt(started: NonNullable<typeof engine>): void {
  engine = started;
  if (asked) send(asked);
}

function startInPage(): void {
  // Searches that arrive while the engine loads are not lost: the latest is run once it has loaded.
  engine = () => undefined;
  void import('./engine.ts').then(({ startEngine }) => adopt(startEngine(receive)));
}

/**
 * Starts one worker for as long as the app is open. A worker cannot reach a database in memory, so the page searches
 * that.
 */
function start(): void {
  if (storageState.get() === 'memory') return startInPage();
  const worker = new Worker(new URL('./search.worker.ts', import.meta.url), { type: 'module' });
  worker.addEventListener('message', (event: MessageEvent<SearchResult>) => receive(event.data));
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
  if (engine) engine(JSON.parse(question) as SearchRequest);
  else start();
}

export function submitSearch(question: SearchRequest): void {
  if (JSON.stringify(question) !== asked) send(JSON.stringify(question));
}

/** Runs a search, and keeps its results up to date while the component is mounted. */
export function useSearch(question: SearchRequest): void {
  const json = JSON.stringify(question);
  useEffect(() => submitSearch(JSON.parse(json) as SearchRequest), [json]);
  useEffect(
    () => () => {
      asked = '';
      latest.set(null);
    },
    [],
  );
}

/** The latest search result, which stays until the next one arrives. */
export const useSearchResult = (): AnsweredSearch | null => useStore(latest);
