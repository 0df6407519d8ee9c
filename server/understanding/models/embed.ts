// Turns texts into vectors, at one signed byte a dimension: enough to rank by, and a quarter of the size.
import { z } from 'zod';
import type { Endpoint } from '../../../shared/understanding/profile.ts';
import { payOnce, type Usage } from './paid.ts';
import { asJson, ModelFailure, request, tokensIn, type Calling } from './request.ts';

/** Gemini takes no more in one request. */
const BATCH = 100;
const MAX_CHARACTERS = 2000;
/** These models are trained so that the start of a vector works as a shorter one. */
const SHORTENS = /text-embedding-3|gemini-embedding/;
const SHORT_DIMENSIONS = 512;

const reply = z.object({
  data: z.array(z.object({ index: z.number().nullish(), embedding: z.array(z.number()).min(1) })),
  usage: z.object({ prompt_tokens: z.number().nonnegative().nullish() }).nullish(),
});

function quantised(vector: number[]): Buffer {
  const largest = vector.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
  return Buffer.from(Int8Array.from(vector, (value) => Math.round((value / largest) * 127)).buffer);
}

/** Returns the vectors one after another, all of one length. No text may be empty. */
export async function embed(endpoint: Endpoint, texts: string[], calling: Calling): Promise<Buffer> {
  const read = (vectors: string | null): Buffer => {
    if (vectors === null) throw new ModelFailure(`${endpoint.model} did not give one vector for each text`, 'reply');
    return Buffer.from(vectors, 'base64');
  };
  const batches: Buffer[] = [];
  for (let first = 0; first < texts.length; first += BATCH) {
    const input = texts.slice(first, first + BATCH).map((text) => Array.from(text).slice(0, MAX_CHARACTERS).join(''));
    const sent = asJson({ model: endpoint.model, input });
    const call = async (): Promise<{ result: string | null; usage: Partial<Usage> }> => {
      const { data, usage } = await request(endpoint, '/embeddings', sent, reply, calling);
      const isComplete =
        data.length === input.length && data.every(({ embedding }) => embedding.length === data[0]?.embedding.length);
      const ordered = data.toSorted((a, b) => (a.index ?? 0) - (b.index ?? 0));
      const bytes = ordered.map(({ embedding }) =>
        quantised(SHORTENS.test(endpoint.model) ? embedding.slice(0, SHORT_DIMENSIONS) : embedding),
      );
      return {
        result: isComplete ? Buffer.concat(bytes).toString('base64') : null,
        usage: { inputTokens: usage?.prompt_tokens ?? tokensIn(input.join('')) },
      };
    };
    batches.push(await payOnce(calling.paid, endpoint, Buffer.concat(sent.chunks), call, read));
  }
  return Buffer.concat(batches);
}
