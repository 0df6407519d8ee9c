// Every request to the relay, and what the replies say about the connection.
import type { Page } from '../../../shared/contract/declaration.ts';
import type { ProblemCode } from '../../../shared/contract/problems.ts';
import type { InputArgument, ItemOf, ListName, ReplyOf, RouteName } from '../../../shared/contract/routes.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { requestOf, type RelayRequest } from '../../../shared/platform/request.ts';
import { createStore } from './store.ts';

/** `sign-in` is a proxy in front of the relay asking for its own login; `unpaired` is the relay not knowing us. */
export type Connection = 'unknown' | 'online' | 'offline' | 'unreachable' | 'sign-in' | 'unpaired' | 'revoked';
export const connection = createStore<Connection>('unknown');

const CONNECTION_PROBLEMS = {
  offline: 'You are offline. This needs the relay, so try again when you have a connection.',
  unreachable: 'The relay does not answer. Check that it is running, then try again.',
  'sign-in': 'Your sign-in has run out. Sign in again to reach the relay.',
};

/** The status that browsers give a request which got no reply. */
const NO_REPLY = 0;

function connectionProblem(state: keyof typeof CONNECTION_PROBLEMS): Problem {
  connection.set(state);
  return new Problem(state, CONNECTION_PROBLEMS[state], {}, NO_REPLY);
}

/** Whether the request failed without the relay having answered it. */
export const isUnreachable = (error: unknown): boolean => error instanceof Problem && error.status === NO_REPLY;

export interface RequestOptions {
  signal?: AbortSignal;
  headers?: Record<string, string>;
  timeoutMs?: number;
}

/** Resolves to the route's reply, or rejects with a `Problem` whose message can be shown. */
export function api<Name extends RouteName>(
  name: Name,
  ...[input]: InputArgument<Name, RequestOptions>
): Promise<ReplyOf<Name>> {
  // The relay builds its replies from the same contract, so the app carries no schemas to check them again.
  return send(requestOf(name, input), input) as Promise<ReplyOf<Name>>;
}

/** Sends a request that is already made, such as one that waited. A `Blob` is sent as it is. */
export async function send(
  { method, path, body }: RelayRequest,
  { signal, headers, timeoutMs = 90_000 }: RequestOptions = {},
): Promise<unknown> {
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), timeoutMs);
  signal?.addEventListener('abort', () => abort.abort());
  let response: Response;
  let text: string;
  try {
    response = await fetch(path, {
      method,
      headers:
        body === undefined || body instanceof Blob ? headers : { 'content-type': 'application/json', ...headers },
      body: body instanceof Blob ? body : JSON.stringify(body),
      // If it were followed, a proxy's redirect to its login page would fail just as a missing network does.
      redirect: 'manual',
      signal: abort.signal,
    });
    text = await response.text();
  } catch (error) {
    if (signal?.aborted) throw error;
    throw connectionProblem(navigator.onLine ? 'unreachable' : 'offline');
  } finally {
    clearTimeout(timer);
  }
  return readReply(response, text);
}

function readReply({ ok, status, type, headers }: Response, text: string): unknown {
  const contentType = headers.get('content-type') ?? '';
  if (contentType.includes('problem+json')) {
    const problem = JSON.parse(text) as { code: ProblemCode; detail: string };
    if (problem.code === 'revoked') connection.set('revoked');
    else if (problem.code.endsWith('-credentials')) connection.set('unpaired');
    else if (status !== 401) connection.set('online');
    throw new Problem(problem.code, problem.detail, problem, status);
  }
  if (type === 'opaqueredirect' || status === 401 || (ok && contentType.includes('html')))
    throw connectionProblem('sign-in');
  if (!ok) throw connectionProblem('unreachable');
  connection.set('online');
  return contentType.includes('json') ? JSON.parse(text) : text || undefined;
}

/** Every item of a paged list. */
export async function apiList<Name extends ListName>(name: Name, cursor?: string): Promise<ItemOf<Name>[]> {
  const { items, next } = (await send(requestOf(name, { query: { limit: 200, cursor } }))) as Page<ItemOf<Name>>;
  return next ? [...items, ...(await apiList(name, next))] : items;
}
