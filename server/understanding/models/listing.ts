// A provider's own list of its models, which costs nothing to ask for.
import { z } from 'zod';
import { modelName, type Listing } from '../../../shared/contract/models.ts';
import type { Endpoint } from '../../../shared/understanding/profile.ts';
import { ModelFailure, request } from './request.ts';

const LIST_SECONDS = 10;

const reply = z.object({
  data: z.array(z.object({ id: z.string(), shutdown_date: z.iso.date().nullable().catch(null) })).nullable(),
});

/** Gemini lists `models/name`, and Ollama `name:latest`. */
export const bareName = (model: string): string => model.replace(/^models\/|:latest$/g, '');

export async function listModels(server: Omit<Endpoint, 'model'>, signal: AbortSignal): Promise<Listing> {
  const limits = { signal, timeoutSeconds: LIST_SECONDS, longestWaitSeconds: LIST_SECONDS / 2 };
  try {
    const { data } = await request({ ...server, model: '/models' }, '/models', null, reply, limits);
    const dates = new Map(data?.map(({ id, shutdown_date: date }) => [bareName(id), date]));
    // The list goes on to a phone, and a server that echoes its requests would put the key in it.
    const names = [...dates.keys()].filter(
      (name) =>
        modelName.safeParse(name).success && !(server.key && server.key.length > 8 && name.includes(server.key)),
    );
    return { models: names.sort().map((name) => ({ name, shutdownDate: dates.get(name) ?? null })), fault: null };
  } catch (error) {
    if (error instanceof ModelFailure) return { models: [], fault: error.message };
    throw error;
  }
}
