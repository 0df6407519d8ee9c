// Chat completions, and replies in a fixed JSON shape.
import { z } from 'zod';
import { PROVIDERS, type Endpoint } from '../../../shared/understanding/profile.ts';
import { payOnce, type Usage } from './paid.ts';
import { asJson, ModelFailure, parsed, request, tokensIn, type Calling, type Sent } from './request.ts';

const tokens = z.number().nonnegative().nullish();
const completion = z.object({
  choices: z.array(
    z.object({
      message: z.object({ content: z.string().nullish(), refusal: z.string().nullish() }).nullish(),
      finish_reason: z.string().nullish(),
    }),
  ),
  usage: z.object({ prompt_tokens: tokens, completion_tokens: tokens, total_tokens: tokens }).nullish(),
});

/** An unusable reply is billed like any other, so it is a result too. */
interface Completed {
  content: string;
  fault: string | null;
}

export const contextTokensOf = (endpoint: Endpoint): number =>
  endpoint.contextTokens ?? PROVIDERS[endpoint.provider].contextTokens;

/** Reasoning models spend some of the reply's tokens on thought, so the limit is generous where the context allows. */
export const replyTokensOf = (endpoint: Endpoint): number =>
  Math.min(12_000, Math.floor(contextTokensOf(endpoint) * 0.3));

export async function complete(
  endpoint: Endpoint,
  sent: Sent,
  guessedInput: number,
  calling: Calling,
): Promise<{ result: Completed; usage: Partial<Usage> }> {
  const { choices, usage } = await request(endpoint, '/chat/completions', sent, completion, calling);
  const { message, finish_reason: reason } = choices[0] ?? {};
  const content = message?.content ?? '';
  const isRefused = !message || message.refusal || reason?.startsWith('content_filter');
  const fault = isRefused
    ? `${endpoint.model} declined`
    : reason === 'length'
      ? `${endpoint.model}'s reply was cut off`
      : null;
  const inputTokens = usage?.prompt_tokens ?? guessedInput;
  // Gemini bills its thinking as output, but counts it only in the total.
  const outputTokens = Math.max(
    usage?.completion_tokens ?? tokensIn(content),
    (usage?.total_tokens ?? 0) - inputTokens,
  );
  return { result: { content, fault }, usage: { inputTokens, outputTokens } };
}

interface Asking<Value> {
  name: string;
  schema: z.ZodType<Value>;
  instructions: string;
  text: string;
}

function lengthFields(endpoint: Endpoint): object {
  const limit = replyTokensOf(endpoint);
  // Luna reasons unless told not to, which is billed as output and uses up the limit. It refuses `max_tokens` anywhere.
  if (endpoint.model.startsWith('gpt-6-luna')) return { max_completion_tokens: limit, reasoning_effort: 'none' };
  return endpoint.provider === 'openai' ? { max_completion_tokens: limit } : { max_tokens: limit };
}

/** Asks with a strict schema. If the server rejects that, asks in JSON mode, and then by the prompt alone. */
export async function askFor<Value>(
  endpoint: Endpoint,
  { name, schema, instructions, text }: Asking<Value>,
  calling: Calling,
): Promise<Value> {
  const { $schema: _, ...shape } = z.toJSONSchema(schema);
  const requestOf = (system: string, format?: object): Sent =>
    asJson({
      model: endpoint.model,
      messages: [
        { role: 'system', content: system },
        { role: 'user', content: text },
      ],
      response_format: format,
      ...lengthFields(endpoint),
    });
  const strict = requestOf(instructions, { type: 'json_schema', json_schema: { name, strict: true, schema: shape } });
  const spelledOut = `${instructions}\nReply with one JSON object that fits this schema, and nothing else: ${JSON.stringify(shape)}`;
  const send = (sent: Sent): ReturnType<typeof complete> =>
    complete(endpoint, sent, tokensIn(instructions + text), calling);
  // Servers word a rejection in many ways and bill none, so any rejection leads to the next form.
  const orElse =
    (format?: object) =>
    (error: unknown): ReturnType<typeof complete> => {
      if (error instanceof ModelFailure && error.kind === 'rejected') return send(requestOf(spelledOut, format));
      throw error;
    };
  const read = ({ content, fault }: Completed): Value => {
    if (fault) throw new ModelFailure(fault, 'reply');
    // Local models may think aloud first, or put the JSON in a code fence.
    const said = content.split('</think>').at(-1) ?? '';
    const json = said.slice(said.indexOf('{'), said.lastIndexOf('}') + 1);
    return parsed(json, schema, `${endpoint.model}'s reply was not in the shape asked for`);
  };
  const call = (): ReturnType<typeof complete> =>
    send(strict)
      .catch(orElse({ type: 'json_object' }))
      .catch(orElse());
  return payOnce(calling.paid, endpoint, Buffer.concat(strict.chunks), call, read);
}
