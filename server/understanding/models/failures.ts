// What a provider's error reply means, and whether asking again can help.
import { duration } from '../../../shared/platform/text/format.ts';

const TRIES = 4;
/** Episodes that share a limit by the minute take each other's turns, so a stated wait earns more tries. */
const TRIES_WHEN_LIMITED = 6;
const NAMES_A_FORMAT = /response_format|json_schema|json_object/;

/**
 * - `reply`: the model answered, and was paid, but the answer cannot be used.
 * - `rejected`: the server would not take this request, and may take another.
 * - `error`: something went wrong with this request, which may pass.
 * - `lasting`: no request will do better for now.
 */
export type FailureKind = 'reply' | 'rejected' | 'error' | 'lasting';

interface Diagnosis {
  why: string;
  kind: FailureKind;
  /** How many attempts the request gets in all. */
  tries: number;
  waitMs?: number | undefined;
}

/** Gemini states its wait in the error's details, at times inside an array, and drops the fraction of a second. */
function retryDelayMs(reply: string): number | undefined {
  const seconds = /"retryDelay"\s*:\s*"(\d+(?:\.\d+)?)s"/.exec(reply)?.[1];
  return seconds === undefined ? undefined : (Number(seconds) + 1) * 1000;
}

function lastingCause(model: string, status: number, reply: string): string | null {
  if (status === 404 || reply.includes('model_not_found')) return `“${model}” was not found at that address`;
  if (status === 401 || status === 403 || /API_KEY_INVALID|valid API key/.test(reply))
    return 'the provider did not accept the API key';
  if (status === 402 || reply.includes('insufficient_quota')) return 'the account has no credit left';
  // Gemini suggests a short wait even when it is the day's quota that has run out.
  return /"quotaId"\s*:\s*"[^"]*PerDay/.test(reply) ? `the provider's daily quota for ${model} is used up` : null;
}

export function diagnose(
  model: string,
  { status, reply, retryAfterMs }: { status: number; reply: string; retryAfterMs: number | undefined },
  longestWaitSeconds: number,
): Diagnosis {
  const lasting = lastingCause(model, status, reply);
  if (lasting) return { why: lasting, kind: 'lasting', tries: 1 };
  if (status === 413 || reply.includes('context_length'))
    return { why: `the request was too long for ${model}`, kind: 'error', tries: 1 };
  // Some local servers answer a format that they lack with a 500.
  if (status !== 408 && status !== 429 && (status < 500 || NAMES_A_FORMAT.test(reply)))
    return { why: `the provider refused the request (${status})`, kind: 'rejected', tries: 1 };
  const isLimited = status === 429;
  const why = isLimited ? 'the provider is limiting requests' : `the provider had an error (${status})`;
  const waitMs = retryAfterMs ?? retryDelayMs(reply);
  if (waitMs !== undefined && waitMs > longestWaitSeconds * 1000)
    return { why: `${why}, and asks for a wait of ${duration(waitMs / 1000)}`, kind: 'lasting', tries: 1 };
  const tries = isLimited && waitMs !== undefined ? TRIES_WHEN_LIMITED : TRIES;
  return { why, kind: isLimited ? 'lasting' : 'error', tries, waitMs };
}
