// Answers queries from the stored index and follows the database. It runs in a worker, or in the page when it must.
import { Dexie } from 'dexie';
import type { Filters, PassageType } from '../../../shared/discovery/search/passages.ts';
import { shareRun } from '../../../shared/platform/share-run.ts';
import type { Found } from './passage-index.ts';
import { StoredIndex } from './stored-index.ts';

export interface SearchRequest {
  query: string;
  filters: Filters;
  types?: PassageType[];
}

export interface SearchResult {
  /** The request that this answers, as JSON. */
  to: string;
  found: Found;
  /** How many episodes are not in the index yet, or null while it is being opened. */
  left: number | null;
  /** How long the search took. */
  milliseconds: number;
}

const ANSWER_AGAIN_MS = 500;
const SAVE_AFTER_MS = 3000;

/** Returns a function that submits a search. The latest search is answered again whenever the index changes. */
export function startEngine(send: (answer: SearchResult) => void): (question: SearchRequest) => void {
  const stored = new StoredIndex();
  let question: SearchRequest | undefined;
  let left: number | null = null;
  let answering: ReturnType<typeof setTimeout> | undefined;
  let saving: ReturnType<typeof setTimeout> | undefined;

  const answer = (): void => {
    answering = undefined;
    if (!question) return;
    const started = performance.now();
    const found = stored.index.search(question.query, question.filters, question.types);
    send({ to: JSON.stringify(question), found, left, milliseconds: performance.now() - started });
  };
  // Answers go through a timer, so that of the keys typed during one search only the last starts another.
  const answerNow = (): void => {
    clearTimeout(answering);
    answering = setTimeout(answer);
  };

  const catchUp = shareRun(async () => {
    clearTimeout(saving);
    await stored.catchUp((remaining) => {
      left = remaining;
      answering ??= setTimeout(answer, ANSWER_AGAIN_MS);
    });
    left = 0;
    answerNow();
    // If there is no room to save the index, it is built again next time.
    saving = setTimeout(() => void stored.saveIfWorthIt().catch(() => undefined), SAVE_AFTER_MS);
  });
  Dexie.on('storagemutated', (parts) => {
    if (Object.keys(parts).some((part) => /\/(episodes|transcripts|notes)\//.test(part))) void catchUp();
  });
  void catchUp();

  return (next) => {
    question = next;
    answerNow();
  };
}
