// Calls made while a person waits for the reply. They cannot pause at the budget, so there they fail instead.
import { Problem } from '../../../shared/platform/problem.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { paidCalls } from './paid-calls.ts';
import type { Calling } from './request.ts';

const LIVE_SECONDS = 60;
const LONGEST_WAIT_SECONDS = 5;

export function liveCalling(relay: Relay, caller?: AbortSignal): Calling {
  const budget = new AbortController();
  const signal = AbortSignal.any([relay.stopping, budget.signal, ...(caller ? [caller] : [])]);
  const onWait = (): void =>
    budget.abort(new Problem('over-budget', "Today's budget is spent, so no model was asked."));
  return {
    paid: paidCalls(relay, { jobId: null, feedId: null, signal, onWait }),
    signal,
    timeoutSeconds: Math.min(LIVE_SECONDS, relay.settings.EARSHOT_MODEL_TIMEOUT_SECONDS),
    longestWaitSeconds: LONGEST_WAIT_SECONDS,
  };
}

/** Turns a model's failure, which is worded as a clause, into a sentence. */
export function explained(error: unknown): never {
  throw error instanceof Problem && error.code === 'model-failed'
    ? new Problem(error.code, `The model could not help: ${error.message}.`)
    : error;
}
