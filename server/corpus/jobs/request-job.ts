// Turns a request for a job into a job, exactly once for each Idempotency-Key.
import { createHash } from 'node:crypto';
import type { Job, JobBody } from '../../../shared/contract/jobs.ts';
import { SAMPLE_FEED } from '../../../shared/corpus/job.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { found } from '../../platform/http/route.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { getRecord } from '../../platform/sync/records.ts';
import { stackOf } from '../stack/current.ts';
import { subscribe, type Subscribed } from '../subscriptions/subscriptions.ts';
import { askIfOverBudget, startJob, type JobRequest } from './jobs.ts';
import { jobUnderKey } from './store.ts';

const LONGEST_KEY = 255;

/** Requests that are still reading their feed, by key. */
const pendingOf = perRelay(() => new Map<string, Promise<unknown>>());

export async function requestJob(relay: Relay, body: JobBody, idempotencyKey: string | undefined): Promise<Job> {
  if (!idempotencyKey) return startAll(relay, await resolve(relay, body));
  if (idempotencyKey.length > LONGEST_KEY) {
    throw new Problem('invalid-request', `The Idempotency-Key is over ${LONGEST_KEY} characters long.`);
  }
  const key = `request:${idempotencyKey}`;
  const pending = pendingOf(relay);
  while (pending.has(key)) await pending.get(key)?.catch(() => undefined);

  // Agreeing to go over the budget does not make it another request.
  const fingerprint = createHash('sha256')
    .update(JSON.stringify({ ...body, overBudget: undefined }))
    .digest('hex');
  const known = jobUnderKey(relay, key);
  if (known?.fingerprint === fingerprint) return known.job;
  if (known) {
    throw new Problem('idempotency-key-reused', 'This Idempotency-Key has started a different job. Use a new key.');
  }
  const started = resolve(relay, body)
    .then(([first, ...more]) => startAll(relay, [{ ...first, key, fingerprint }, ...more]))
    .finally(() => pending.delete(key));
  pending.set(key, started);
  return started;
}

type Requests = [JobRequest, ...JobRequest[]];

/** Several links pasted at once are a job each. The first stands for them in the reply and under the key. */
function startAll(relay: Relay, [first, ...more]: Requests): Job {
  return relay.db.transaction(() => {
    const job = startJob(relay, first);
    for (const request of more) startJob(relay, request);
    return job;
  });
}

async function resolve(relay: Relay, { input, feedId, all, sample, ...terms }: JobBody): Promise<Requests> {
  const { can, label, problem } = stackOf(relay).status();
  if (terms.listen && !can.listen) throw new Problem('stack-cannot-run', `${label} makes its own transcripts.`);
  if (sample) {
    if (can.runSample) return [{ ...terms, feedId: SAMPLE_FEED, title: 'Sample show' }];
    const detail = `The sample show runs only on the built-in pipeline, and this relay uses ${label}. Paste a feed instead.`;
    throw new Problem('sample-unavailable', detail);
  }
  // A stack that is only unreachable may be back in a moment, and its job waits for that.
  if (!problem && !(all ? can.runAllFeeds : can.runFeed)) {
    throw new Problem('stack-cannot-run', `${label} does not let Earshot start this job. Settings says why.`);
  }
  if (all) return [{ ...terms, feedId: null, title: 'All shows' }];
  const subscription = feedId === undefined ? null : getRecord(relay, 'subscriptions', feedId);
  if (subscription) return [{ ...terms, feedId: subscription.id, title: subscription.title }];
  const show = terms.listen && feedId !== undefined && getRecord(relay, 'shows', feedId);
  if (show) return [{ ...terms, feedId: show.id, title: show.title }];
  // A show that came with a copied corpus has an address, and no subscription yet.
  input ??= found(getRecord(relay, 'shows', feedId ?? '')?.url, 'show with a feed');
  // The budget is checked before subscribing, so that a refusal stores nothing.
  askIfOverBudget(relay, terms);
  const { more, ...first } = await subscribe(relay, input);
  const requestFor = ({ id, title, episodeKeys }: Subscribed): JobRequest => ({
    ...terms,
    feedId: id,
    title,
    episodeKeys: terms.episodeKeys ?? episodeKeys,
  });
  return [requestFor(first), ...more.map(requestFor)];
}
