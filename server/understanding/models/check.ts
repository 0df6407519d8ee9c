// Tries a profile: for nothing, against each endpoint's list of models, or with one tiny real call for each task.
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { ProfileCheck } from '../../../shared/contract/models.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { TASKS, type Endpoint, type Profile, type Task } from '../../../shared/understanding/profile.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { askFor } from './chat.ts';
import { embed } from './embed.ts';
import { bareName, listModels } from './listing.ts';
import { liveCalling } from './live.ts';
import type { PaidCalls } from './paid.ts';
import { costOf } from './prices.ts';
import { ModelFailure, type Calling } from './request.ts';
import { storeListing } from './retirements.ts';
import { transcribePart } from './speech/part.ts';

/** Two tries of this length end before the app stops waiting. */
const CALL_SECONDS = 40;
const SAMPLE_RATE = 16_000;

/** One second of silence as a WAV file: mono, 16 bits a sample. */
function silentSecond(): Buffer {
  const wav = Buffer.alloc(44 + SAMPLE_RATE * 2);
  wav.write('RIFF....WAVEfmt ....................data', 'latin1');
  const fields = { 4: wav.length - 8, 16: 16, 20: 0x1_0001, 24: SAMPLE_RATE, 28: SAMPLE_RATE * 2, 32: 0x10_0002 };
  for (const [at, value] of Object.entries({ ...fields, 40: wav.length - 44 })) wav.writeUInt32LE(value, Number(at));
  return wav;
}

/** Each takes the path that an episode takes, so it meets the same faults. */
const TINY_CALLS: Record<Task, (endpoint: Endpoint, calling: Calling) => Promise<unknown>> = {
  chat: (endpoint, calling) =>
    askFor(
      endpoint,
      { name: 'check', schema: z.object({ word: z.string() }), instructions: 'Repeat the word.', text: 'Hello' },
      calling,
    ),
  speech: (endpoint, calling) =>
    transcribePart(endpoint, { bytes: silentSecond(), extension: 'wav', startSeconds: 0, seconds: 1 }, 1, calling),
  embeddings: (endpoint, calling) => embed(endpoint, ['Hello'], calling),
};

async function listFault(relay: Relay, endpoint: Endpoint): Promise<string | null> {
  const listing = await listModels(endpoint, relay.stopping);
  storeListing(relay, endpoint.url, listing);
  const isListed = listing.models.some(({ name }) => name === bareName(endpoint.model));
  return listing.fault ?? (isListed ? null : `the server does not list “${endpoint.model}”`);
}

async function callFault(
  relay: Relay,
  task: Task,
  endpoint: Endpoint,
  costs: (number | null)[],
): Promise<string | null> {
  const live = liveCalling(relay);
  // A key of its own keeps the call from being answered by the cache.
  const key = randomUUID();
  const paid: PaidCalls = {
    begin: (call) => live.paid.begin({ ...call, key }),
    finish(call) {
      if (call.spent) costs.push(costOf(relay, call.spent.priced, call.spent.usage));
      return live.paid.finish({ ...call, key });
    },
  };
  try {
    await TINY_CALLS[task](endpoint, { ...live, paid, timeoutSeconds: Math.min(CALL_SECONDS, live.timeoutSeconds) });
    return null;
  } catch (error) {
    if (error instanceof ModelFailure) return error.message;
    if (error instanceof Problem && error.code === 'over-budget') return "today's budget is spent, so no call was made";
    throw error;
  }
}

export async function checkProfile(relay: Relay, profile: Profile, call: boolean): Promise<ProfileCheck> {
  const costs: (number | null)[] = [];
  const endpoints = TASKS.flatMap((task) => (profile[task] ? { task, endpoint: profile[task] } : []));
  const checks = await Promise.all(
    endpoints.map(async ({ task, endpoint }) => ({
      task,
      fault: await (call ? callFault(relay, task, endpoint, costs) : listFault(relay, endpoint)),
    })),
  );
  return { checks, costUsd: costs.reduce((sum, usd) => (sum === null || usd === null ? null : sum + usd), 0) };
}
