// Turns a stack's replies into checked values, or into a problem that says what is wrong and what to do.
import type { z } from 'zod';
import { fieldsOf, listOf, textOf } from '../../../../shared/corpus/artifacts/loose.ts';
import { Problem } from '../../../../shared/platform/problem.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { jsonOf } from '../parse-artifact.ts';
import { withoutUrlSecrets } from './redact.ts';
import { rootOf, send, type Reply, type StackRequest } from './wire.ts';

export const FLAGS = {
  feeds: '--enable-feeds-api',
  'operator-config': '--enable-operator-config-api',
  jobs: '--enable-jobs-api',
  'scheduled-jobs': '--enable-jobs-api',
};

/** The stack's `detail` is a sentence, a list of validation errors, or the keys that a config may not have. */
function detailOf(reply: Reply): string | null {
  const { detail } = fieldsOf(jsonOf(reply.bytes));
  const { error, keys } = fieldsOf(detail);
  const kind =
    error === 'forbidden_operator_feed_keys' ? 'Feeds belong in the saved feeds' : 'Secrets belong in its environment';
  if (error) return `${kind}, so the stack refuses these keys: ${listOf(keys).join(', ')}.`;
  const causes = listOf(detail).map(
    (cause) => `${listOf(fieldsOf(cause).loc).join('.')}: ${textOf(fieldsOf(cause).msg)}`,
  );
  // A validation error goes on to quote its input, which can be the whole configuration.
  const text = (textOf(detail) ?? causes.join('; ')).replace(/ \[type=.*/s, '');
  return withoutUrlSecrets(text).slice(0, 600) || null;
}

export function notAStack(relay: Pick<Relay, 'settings'>, why: string): Problem {
  const detail = `${rootOf(relay).host} answers, but not as a podcast_scraper server: ${why}. Check EARSHOT_STACK_URL.`;
  return new Problem('not-a-stack', detail);
}

/** The problem with a reply that is not a success. A stack's 401 or 403 is never passed on as the caller's own. */
export function refusalOf(relay: Pick<Relay, 'settings'>, { route, query }: StackRequest, reply: Reply): Problem {
  const { status } = reply;
  const detail = detailOf(reply);
  if (status < 400) return notAStack(relay, 'it redirects, as a private port or a sign-in page does');
  if (status === 401 || (status === 403 && !detail)) {
    return new Problem('stack-sign-in', 'The stack, or a proxy before it, asks for a sign-in that the relay lacks.');
  }
  if (status === 403) {
    const fault = relay.settings.EARSHOT_STACK_KEY ? 'refuses the operator key' : 'asks for an operator key';
    return new Problem('stack-wrong-key', `The stack ${fault}. Set EARSHOT_STACK_KEY to its APP_OPERATOR_API_KEY.`);
  }
  if (status === 429) return new Problem('stack-busy', 'The stack is getting too many requests. Try again shortly.');
  if (status === 400 && /^(Not a directory|path must)/.test(detail ?? '')) {
    return new Problem('stack-wrong-path', `The stack has no corpus at the path “${query?.path}”. ${detail}`);
  }
  if (status === 404 && (detail ?? 'Not Found') === 'Not Found') {
    const flag = FLAGS[route.split('/')[2] as keyof typeof FLAGS] as string | undefined;
    const advice = flag ? `Start it with ${flag}.` : 'It may run with PODCAST_SERVE_APP_ONLY, which hides its corpus.';
    return new Problem('stack-route-off', `This part of the stack is switched off. ${advice}`);
  }
  if (status < 500) return new Problem('stack-refused', detail ?? `The stack refused this (${status}).`, {}, status);
  if (status > 500 && !detail) {
    return new Problem('stack-unreachable', `The stack cannot be reached: the proxy before it answers ${status}.`);
  }
  return new Problem('stack-failed', `The stack failed (${status}). ${detail ?? 'Its log has the cause.'}`);
}

/** Whether trying again later may work without anybody changing a setting. */
export function isTransient(error: unknown): boolean {
  const transient = [
    'stack-unreachable',
    'stack-timeout',
    'stack-busy',
    'stack-failed',
    'stack-garbled',
    'not-a-stack',
  ];
  return error instanceof Problem && transient.includes(error.code);
}

export async function call<Value>(relay: Relay, ask: StackRequest, schema: z.ZodType<Value>): Promise<Value> {
  const reply = await send(relay, ask);
  if (reply.status >= 300) throw refusalOf(relay, ask, reply);
  const result = schema.safeParse(jsonOf(reply.bytes));
  if (result.success) return result.data;
  throw new Problem('stack-garbled', `The stack's reply to ${ask.route} cannot be understood.`);
}

/** Awaits a call that is not worth failing over. Resolves to null when the stack refuses it or sends nonsense. */
export async function optional<Value>(asked: Promise<Value>): Promise<Value | null> {
  try {
    return await asked;
  } catch (error) {
    if (error instanceof Problem && !['stack-unreachable', 'stack-timeout', 'stack-busy'].includes(error.code))
      return null;
    throw error;
  }
}

const SEARCH_FAILURES: Record<string, [status: number, detail: string]> = {
  no_index: [409, 'The stack has no search index yet. Build it in Settings, under Stack.'],
  empty_query: [400, 'There is nothing to search for.'],
  no_pattern_match: [422, 'The stack knows only a few phrasings, such as “What did Ada say about engines?”.'],
  insufficient_text: [422, 'This episode has too little text to compare with others.'],
};

/** Search, similar and explore report a failure as 200 with `error` set. */
export function refuseHiddenFailure(body: unknown): void {
  const error = textOf(fieldsOf(body).error, 60);
  if (!error) return;
  const [status, detail] = SEARCH_FAILURES[error] ?? [502, `The stack's search failed (${error}).`];
  throw new Problem('stack-search-failed', detail, { error }, status);
}
