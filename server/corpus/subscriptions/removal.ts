// Ends a subscription, with or without its episodes.
import { once } from 'node:events';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { cancelJob } from '../jobs/jobs.ts';
import { entriesOfShow } from '../mirror/lookup.ts';
import { refreshMirror } from '../mirror/mirror.ts';
import { stackOf } from '../stack/current.ts';
import { openJobsOf } from './refresh.ts';
import { changeSubscription, forgetFeed } from './store.ts';

async function removeEpisodes(relay: Relay, id: string): Promise<void> {
  const stack = stackOf(relay);
  if (!stack.status().can.removeEpisodes) {
    throw new Problem('cannot-remove', 'This stack cannot remove episodes. You can still stop following the show.');
  }
  // Nothing may add to the show while it goes. The subscription itself goes last, so a failure can be tried again.
  changeSubscription(relay, id, { paused: true });
  for (const jobId of openJobsOf(relay, id)) cancelJob(relay, jobId);
  while (openJobsOf(relay, id).length > 0) await once(relay.signals, 'record', { signal: relay.stopping });
  await refreshMirror(relay);
  await stack.removeEpisodes(entriesOfShow(relay, id));
  await refreshMirror(relay);
}

/** Removes a show, even one that has episodes but no subscription. Removing one that is already gone does nothing. */
export async function removeShow(relay: Relay, id: string, withEpisodes: boolean): Promise<void> {
  if (withEpisodes) await removeEpisodes(relay, id);
  forgetFeed(relay, id);
}
