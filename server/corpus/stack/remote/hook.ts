// The stack's webhook. It is unsigned, sent once and skipped for several endings, so it only makes the relay look sooner.
import type { StackJob } from '../../../../shared/contract/stack-job.ts';
import { paths } from '../../../../shared/platform/paths.ts';
import { raiseEvent } from '../../../events/alerts/raise.ts';
import { route } from '../../../platform/http/route.ts';
import type { Relay } from '../../../platform/relay/relay.ts';
import { isUnfinished, pollNow } from './job-list.ts';
import { errorOf } from './outcome.ts';
import { titleOf, watcherOf } from './watch.ts';

/** A relay that is not connected to the sender cannot look, so there the message is all that it will ever learn. */
function announce(relay: Relay, job: StackJob): void {
  const state = job.status === 'succeeded' || job.status === 'cancelled' ? job.status : 'failed';
  const words = { succeeded: 'finished', failed: 'failed', cancelled: 'was cancelled' }[state];
  raiseEvent(relay, {
    key: `stack:${job.job_id}:ended`,
    type: `job.${state}`,
    title: `${titleOf(relay, job)} ${words} on podcast_scraper`,
    body: state === 'failed' ? errorOf(job, null) : '',
    link: paths.alerts(),
  });
}

export const stackHook = route('POST /hooks/stack', ({ relay, body }) => {
  if (relay.settings.EARSHOT_STACK_URL) {
    // 2.6 starts its next job only once this is answered, so nothing is awaited.
    pollNow(relay);
    void watcherOf(relay)();
  } else if (!isUnfinished(body.job)) announce(relay, body.job);
  return { accepted: true };
});
