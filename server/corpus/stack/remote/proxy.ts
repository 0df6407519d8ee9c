// `/api/stack/*`: the stack's own API for those who may use the relay. The stack serves any text file under its root to
// anyone and creates any folder that it is asked about, so only listed routes, parameters and files pass, always under
// the relay's own `path`. Starting jobs and replacing files are left out: the relay's own routes guard those.
import { pipeline } from 'node:stream/promises';
import { Problem } from '../../../../shared/platform/problem.ts';
import type { CallTo } from '../../../platform/http/route.ts';
import { jsonOf } from '../parse-artifact.ts';
import { refusalOf, refuseHiddenFailure } from './calls.ts';
import { corpusLocation } from './corpus-location.ts';
import { pollNow } from './job-list.ts';
import { checkedPath } from './operator-config.ts';
import { withoutUrlSecrets } from './redact.ts';
import { collect, encodePath, exchange, type StackRequest } from './wire.ts';

interface Allowed {
  route: RegExp;
  parameters?: string;
  /** What the route serves can hold a secret in a form that cannot be told from other text. */
  operatorOnly?: true;
  /** The route reports a failure as 200 with `error` set. */
  searches?: true;
}

const SEARCH = 'q type feed since speaker grounded_only top_k topic episode_id';
const EPISODES = 'feed_id q topic_q since until has_gi topic_cluster_only limit cursor sort with_cil_topics';

const ALLOWED: Record<string, Allowed[]> = {
  GET: [
    { route: /^(health|artifacts|feeds|scheduled-jobs|index\/stats|jobs|jobs\/[\da-f-]+)$/ },
    { route: /^corpus\/(feeds|stats|coverage|topic-clusters|runs\/summary|documents\/(manifest|run-summary))$/ },
    { route: /^corpus\/episodes$/, parameters: EPISODES },
    { route: /^corpus\/episodes\/detail$/, parameters: 'metadata_relpath' },
    { route: /^corpus\/digest$/, parameters: 'window since compact include_topics max_rows' },
    { route: /^corpus\/persons\/top$/, parameters: 'limit' },
    { route: /^corpus\/(text-file|binary)$/, parameters: 'relpath' },
    { route: /^artifacts\/.+\.(gi|kg|bridge)\.json$/s },
    { route: /^(topics\/[^/]+\/timeline|persons\/[^/]+\/brief)$/ },
    { route: /^usage$/, parameters: 'group_by run_id' },
    { route: /^search$/, parameters: SEARCH, searches: true },
    { route: /^corpus\/episodes\/similar$/, parameters: 'metadata_relpath top_k', searches: true },
    {
      route: /^explore$/,
      parameters: 'topic speaker grounded_only min_confidence sort_by limit question',
      searches: true,
    },
    { route: /^jobs\/[\w-]+\/(log|log-tail)$/, parameters: 'max_bytes', operatorOnly: true },
    { route: /^operator-config$/, operatorOnly: true },
  ],
  POST: [{ route: /^index\/rebuild$/, parameters: 'rebuild' }, { route: /^jobs\/(reconcile|[\w-]+\/cancel)$/ }],
};

const TRANSCRIPT = /(^|\/)transcripts\/[^/]+\.(txt|md|vtt|srt|json)$/;
const EPISODE_FILE = /(^|\/)metadata\/[^/]+\.(metadata|gi|kg|bridge)\.json$/;
const RUN_FILE = /(^|\/)run_[^/]+\/(run|metrics|index)\.json$/;
const ARTWORK = /^\.podcast_scraper\/corpus-art\/([\w-]+\/)*[\w-]+\.(png|jpe?g|gif|webp|avif)$/i;
const PASSED_HEADERS = ['content-length', 'content-range', 'accept-ranges', 'etag', 'last-modified'];

/**
 * Whether a path has no hidden folder such as `.app`, no way up, and nothing that a second decoding would turn into
 * either.
 */
const isPlain = (path: string): boolean =>
  !/[\\\p{Cc}]|%2e|%2f|%5c/iu.test(path) && path.split('/').every((part) => part !== '' && !part.startsWith('.'));

const refusal = (what: string): Problem =>
  new Problem('not-proxied', `The relay does not pass ${what} on to the stack.`);

type ProxyCall = CallTo<'GET /api/stack/*route' | 'POST /api/stack/*route'>;

function askOf({ relay, caller, param, request }: ProxyCall): StackRequest & { allowed: Allowed; streams: boolean } {
  const route = param('route');
  const method = request.method === 'POST' ? 'POST' : 'GET';
  const allowed = isPlain(route) ? ALLOWED[method]?.find((each) => each.route.test(route)) : undefined;
  if (!allowed)
    throw refusal(method === 'POST' && route === 'jobs' ? 'a new job (use POST /api/jobs)' : 'this request');
  const isOperator = caller.role === 'operator';
  if (allowed.operatorOnly && !isOperator) {
    throw new Problem('viewer-only', 'This can hold secrets, so a viewer cannot read it.');
  }
  const query: Record<string, string> = {};
  for (const name of allowed.parameters?.split(' ') ?? []) {
    const value = request.query[name];
    if (typeof value === 'string') query[name] = value;
  }
  const file = query.relpath ?? query.metadata_relpath ?? '';
  const isArtwork = route === 'corpus/binary' && ARTWORK.test(file);
  const isListed =
    route !== 'corpus/binary' && isPlain(file) && [TRANSCRIPT, EPISODE_FILE, RUN_FILE].some((kind) => kind.test(file));
  if (allowed.parameters?.includes('relpath') && !isArtwork && !isListed) throw refusal('a request for this file');
  // What a viewer gets is read whole, to take the secrets out of its addresses; a range could cut one in two.
  const streams =
    !allowed.searches && (isOperator || isArtwork || (route === 'corpus/text-file' && TRANSCRIPT.test(file)));
  const range = streams ? request.get('range') : undefined;
  const ifRange = range && request.get('if-range');
  const headers = { ...(range && { range }), ...(ifRange && { 'if-range': ifRange }) };
  const { path, signal } = corpusLocation(relay);
  return { method, route: `/api/${encodePath(route)}`, query: { ...query, path }, headers, signal, allowed, streams };
}

/** Whatever type the stack gives a reply, nothing that a browser would run is served from the relay's origin. */
function safeType(type: unknown): string {
  const known = /^(application\/json|image\/(png|jpeg|gif|webp|avif)|text\/vtt)\b/i.exec(String(type))?.[0];
  return known ?? 'text/plain; charset=utf-8';
}

export async function proxy(call: ProxyCall): Promise<void> {
  const { relay, caller, response } = call;
  const ask = askOf(call);
  if (ask.route === '/api/operator-config') await checkedPath(relay);
  await exchange(relay, ask, async (reply) => {
    const { status, headers, keepOpen } = reply;
    if (status >= 300 && status !== 416) throw refusalOf(relay, ask, await collect(reply, 2 ** 20));
    const begin = (): void => void response.status(status).type(safeType(headers['content-type']));
    if (ask.streams) {
      keepOpen();
      begin();
      for (const name of PASSED_HEADERS) if (headers[name]) response.setHeader(name, headers[name]);
      // Compressed, a range would no longer be the bytes that its header names.
      if (status === 206) response.set('Cache-Control', 'no-store, no-transform');
      return pipeline(reply.body, response);
    }
    const { bytes } = await collect(reply);
    if (ask.allowed.searches) refuseHiddenFailure(jsonOf(bytes));
    begin();
    response.send(caller.role === 'operator' ? bytes : withoutUrlSecrets(bytes.toString()));
  });
  if (ask.method === 'POST') pollNow(relay);
}
