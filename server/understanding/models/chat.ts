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
export interface Completed {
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

function contentOf({ content, fault }: Completed): string {
  if (fault) throw new ModelFailure(fault);
  return content;
}

interface Asking<Value> {
  name: string;
  schema: z.ZodType<Value>;
  instructions: string;
  text: string;
}

export async function askFor<Value>(
  endpoint: Endpoint,
  { name, schema, instructions, text }: Asking<Value>,
  calling: Calling,
): Promise<Value> {
  const { $schema: _, ...shape } = z.toJSONSchema(schema);
  const sent = asJson({
    model: endpoint.model,
    messages: [
      { role: 'system', content: instructions },
      { role: 'user', content: text },
    ],
    response_format: { type: 'json_schema', json_schema: { name, strict: true, schema: shape } },
    [endpoint.provider === 'openai' ? 'max_completion_tokens' : 'max_tokens']: replyTokensOf(endpoint),
  });
  const reply = await payOnce(calling.paid, endpoint, Buffer.concat(sent.chunks), () =>
    complete(endpoint, sent, tokensIn(instructions + text), calling),
  );
  // Local models may think aloud first, or put the JSON in a code fence.
  const content = contentOf(reply).split('</think>').at(-1) ?? '';
  return parsed(
    content.slice(content.indexOf('{'), content.lastIndexOf('}') + 1),
    schema,
    `${endpoint.model}'s reply was not in the shape asked for`,
  );
}
