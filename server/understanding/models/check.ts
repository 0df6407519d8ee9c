// Tries a profile without spending: each endpoint is asked for its list of models.
import { z } from 'zod';
import type { TaskCheck } from '../../../shared/contract/models.ts';
import { TASKS, type Endpoint, type Profile } from '../../../shared/understanding/profile.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { ModelFailure, request } from './request.ts';

const CHECK_SECONDS = 10;
const listing = z.object({ data: z.array(z.object({ id: z.string() })).nullable() });

/** Gemini lists `models/name`, and Ollama `name:latest`. */
const bare = (model: string): string => model.replace(/^models\/|:latest$/g, '');

async function faultOf(relay: Pick<Relay, 'stopping'>, endpoint: Endpoint): Promise<string | null> {
  try {
    const { data } = await request(endpoint, '/models', null, listing, {
      signal: relay.stopping,
      timeoutSeconds: CHECK_SECONDS,
    });
    return data?.some(({ id }) => bare(id) === bare(endpoint.model))
      ? null
      : `the server does not list “${endpoint.model}”`;
  } catch (error) {
    if (error instanceof ModelFailure) return error.message;
    throw error;
  }
}

export function checkProfile(relay: Pick<Relay, 'stopping'>, profile: Profile): Promise<TaskCheck[]> {
  const endpoints = TASKS.flatMap((task) => (profile[task] ? { task, endpoint: profile[task] } : []));
  return Promise.all(endpoints.map(async ({ task, endpoint }) => ({ task, fault: await faultOf(relay, endpoint) })));
}
