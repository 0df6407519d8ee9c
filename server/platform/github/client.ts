// GitHub's REST API: paging, conditional requests and its rate limits. It needs no relay, so commands use it too.
import type { Readable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { z } from 'zod';
import { Problem } from '../../../shared/platform/problem.ts';
import { causeOf, type Answer } from '../network/request.ts';
import { retry, Retryable, retryAfterMs } from '../network/retry.ts';
import type { Settings } from '../settings/parse.ts';

const TIMEOUT_MS = 30_000;
const TRANSFER_TIMEOUT_MS = 2 * 3_600_000;
const TRIES = 3;
const MAX_PAGES = 50;
const MAX_CACHED_REPLIES = 50;
const API = { accept: 'application/vnd.github+json', 'x-github-api-version': '2022-11-28' };

export interface GitHubOptions {
  signal?: AbortSignal;
  /** How long a call may wait out a rate limit. Past that it fails with `github-rate-limited`. Default: not at all. */
  patienceMs?: number;
}

interface Call {
  /** Only a write has a method. */
  method?: string;
  headers?: Record<string, string>;
  /** Makes the body, anew for each attempt. */
  data?: () => unknown;
  request?: { redirect?: 'error'; parseSuccessResponseBody?: false };
}

type Reply = Pick<Answer, 'status' | 'headers'> & { data: unknown };

export const githubToken = (settings: Settings): string | undefined =>
  settings.EARSHOT_GITHUB_TOKEN ?? settings.GITHUB_TOKEN;

/** The repository whose workflows are watched and run. */
export const githubRepo = (settings: Settings): string | undefined =>
  settings.EARSHOT_GITHUB_REPO ?? settings.GITHUB_REPOSITORY;

/**
 * Returns null without a token. Reuse the client between polls, since it holds the ETags and when a rate limit ends.
 */
export function githubOf(settings: Settings, options?: GitHubOptions): GitHub | null {
  const token = githubToken(settings);
  return token ? new GitHub(settings.GITHUB_API_URL, token, options) : null;
}

/** The status with which GitHub refused, or undefined for any other failure. */
export const refusalOf = (error: unknown): unknown => (error instanceof Problem ? error.extra.githubStatus : undefined);

/** Every failure is a `Problem` whose code starts with `github-`. */
export class GitHub {
  private readonly replies = new Map<string, Reply>();
  private limitedUntil = 0;
  private nextWriteAt = 0;

  constructor(
    private readonly apiUrl: string,
    private readonly token: string,
    private readonly options: GitHubOptions = {},
  ) {}

  /** Asks with the last reply's ETag, so that an unchanged answer uses no quota. */
  async get<Value>(path: string, schema: z.ZodType<Value>): Promise<Value> {
    return understood(schema, (await this.read(this.apiUrl + path)).data);
  }

  /** Every item of a paged list. `key` names the list where the reply wraps it in an object. */
  async list<Item>(path: string, item: z.ZodType<Item>, key?: string): Promise<Item[]> {
    const items: Item[] = [];
    let url: string | null = `${this.apiUrl}${path}${path.includes('?') ? '&' : '?'}per_page=100`;
    for (let page = 0; url; page++) {
      // The token goes with each request, so a link may not lead elsewhere.
      if (page === MAX_PAGES || !url.startsWith(`${this.apiUrl}/`)) throw garbled('its pages do not end');
      const { data, headers }: Reply = await this.read(url);
      items.push(...understood(z.array(item), key ? (Object(data) as Record<string, unknown>)[key] : data));
      url = /<([^>]+)>; *rel="next"/.exec(headers.link ?? '')?.[1] ?? null;
    }
    return items;
  }

  /** Sent once, unless a rate limit refused it: after any other failure it may have taken effect. */
  async write<Value>(method: string, path: string, body?: unknown, schema?: z.ZodType<Value>): Promise<Value> {
    const headers = { 'content-type': 'application/json' };
    const { data } = await this.send(this.apiUrl + path, { method, headers, data: () => body });
    return schema ? understood(schema, data) : (undefined as Value);
  }

  async upload<Value>(url: string, size: number, open: () => Readable, schema: z.ZodType<Value>): Promise<Value> {
    const headers = { 'content-type': 'application/octet-stream', 'content-length': String(size) };
    // Unless redirects are ruled out, fetch keeps a copy of the whole body in memory, in case of one.
    const call: Call = { method: 'POST', headers, data: open, request: { redirect: 'error' } };
    return understood(schema, (await this.send(url, call, TRANSFER_TIMEOUT_MS)).data);
  }

  /** Follows the redirect to GitHub's storage; fetch leaves the token behind when the origin changes. */
  async download(path: string): Promise<AsyncIterable<Uint8Array>> {
    const headers = { accept: 'application/octet-stream' };
    const call: Call = { headers, request: { parseSuccessResponseBody: false } };
    const { data } = await this.send(this.apiUrl + path, call, TRANSFER_TIMEOUT_MS);
    if (!data) throw garbled('the file is empty');
    return data as AsyncIterable<Uint8Array>;
  }

  private async read(url: string): Promise<Reply> {
    const known = this.replies.get(url);
    const reply = await this.send(url, known?.headers.etag ? { headers: { 'if-none-match': known.headers.etag } } : {});
    if (known && reply.status === 304) return known;
    if (this.replies.size >= MAX_CACHED_REPLIES) this.replies.clear();
    this.replies.set(url, reply);
    return reply;
  }

  private send(url: string, call: Call, timeoutMs = TIMEOUT_MS): Promise<Reply> {
    return retry({ signal: this.options.signal }, async () => {
      await this.waitOutLimit();
      if (call.method) await this.spaceWrites();
      const reply = await this.attempt(new URL(url), call, timeoutMs);
      if (reply.status < 300 || reply.status === 304) return reply;
      const said = z.object({ message: z.string() }).safeParse(reply.data).data?.message ?? 'no reason';
      const wait = limitWaitMs(reply, said);
      const tries = reply.status >= 500 && !call.method ? TRIES : 1;
      if (wait === null) throw new Retryable(refusal(reply.status, said, url), tries);
      this.limitedUntil = Date.now() + wait;
      throw new Retryable(this.limited(), TRIES, 0);
    });
  }

  /** Sends the request once and returns the reply, whatever its status. */
  private async attempt({ origin, pathname, search }: URL, call: Call, timeoutMs: number): Promise<Reply> {
    const { request } = await import('@octokit/request');
    const { signal } = this.options;
    const headers = { ...API, 'user-agent': 'earshot', authorization: `Bearer ${this.token}`, ...call.headers };
    const either = AbortSignal.any([AbortSignal.timeout(timeoutMs), ...(signal ? [signal] : [])]);
    // Octokit would print a notice of deprecation into the log's JSON.
    const options = { ...call.request, signal: either, log: { warn: () => undefined } };
    try {
      const route = `${call.method ?? 'GET'} ${pathname}${search}`;
      return (await request(route, { baseUrl: origin, headers, data: call.data?.(), request: options })) as Reply;
    } catch (error) {
      const { response, cause = error } = error as Error & { response?: Reply };
      if (response) return response;
      signal?.throwIfAborted();
      throw new Problem('github-unreachable', `GitHub does not answer (${causeOf((cause as Error).cause ?? cause)}).`);
    }
  }

  private async waitOutLimit(): Promise<void> {
    const wait = this.limitedUntil - Date.now();
    if (wait > (this.options.patienceMs ?? 0)) throw this.limited();
    if (wait > 0) await delay(wait, null, { signal: this.options.signal });
  }

  /** github.com asks for a second between writes. An Enterprise Server has no such rule. */
  private async spaceWrites(): Promise<void> {
    if (!this.apiUrl.endsWith('api.github.com')) return;
    const wait = Math.max(0, this.nextWriteAt - Date.now());
    this.nextWriteAt = Date.now() + wait + 1000;
    await delay(wait, null, { signal: this.options.signal });
  }

  private limited(): Problem {
    const retryAfterSeconds = Math.max(1, Math.ceil((this.limitedUntil - Date.now()) / 1000));
    const detail = `GitHub's rate limit is used up. Try again in ${Math.ceil(retryAfterSeconds / 60)} min.`;
    return new Problem('github-rate-limited', detail, { retryAfterSeconds });
  }
}

/** How long a rate limit asks us to wait, or null when the refusal is not one. Both 403 and 429 can be either. */
function limitWaitMs({ status, headers }: Reply, said: string): number | null {
  if (status !== 403 && status !== 429) return null;
  const [after, reset] = [retryAfterMs(headers), Number(headers['x-ratelimit-reset'])];
  if (after) return after;
  if (headers['x-ratelimit-remaining'] === '0' && reset > 0) return Math.max(1000, reset * 1000 - Date.now());
  return status === 429 || /rate limit/i.test(said) ? 60_000 : null;
}

const ADVICE: Record<number, string> = {
  401: ' The token is wrong or has expired.',
  402: ' The account has used up its allowance, or has a billing problem.',
  403: ' The token lacks a permission.',
  404: ' It does not exist, or the token may not see it.',
};

/** Never GitHub's own status: a 401 from the relay would tell a phone that it is no longer paired. */
function refusal(githubStatus: number, said: string, url: string): Problem {
  const reason = said.slice(0, 200).replace(/\.$/, '');
  const detail = `GitHub answered ${githubStatus} for ${new URL(url).pathname}: ${reason}.${ADVICE[githubStatus] ?? ''}`;
  return new Problem('github-refused', detail, { githubStatus });
}

const garbled = (cause: string): Problem => new Problem('github-garbled', `GitHub's reply cannot be used: ${cause}.`);

function understood<Value>(schema: z.ZodType<Value>, body: unknown): Value {
  const result = schema.safeParse(body);
  if (result.success) return result.data;
  throw garbled(`${result.error.issues[0]?.path.join('.') || 'its body'} is not as documented`);
}
