// Events about what has stopped happening: a stack that does not answer, a job that does not advance, and this relay.
import { z } from 'zod';
import { paths } from '../../../shared/platform/paths.ts';
import { duration } from '../../../shared/platform/text/format.ts';
import { stackOf } from '../../corpus/stack/current.ts';
import { raiseEvent } from '../../events/alerts/raise.ts';
import { describeFailure, exchange } from '../../events/channels/post.ts';
import { homeNetworkPolicy } from '../../events/channels/send.ts';
import { repeat, type Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import { allRecords } from '../../platform/sync/records.ts';

const stackDownSince = storedValue('stack-down-since', z.number().nullable());

/** Polls several times within the time that is being waited out, and at least twice a minute. */
const pollIntervalFor = (waitMs: number): number => Math.min(30_000, Math.max(100, waitMs / 5));

export function watchStack(relay: Relay): void {
  const thresholdMs = relay.settings.EARSHOT_STACK_DOWN_MINUTES * 60_000;
  // This is not stored, since time for which the relay itself was off proves nothing about the stack.
  let failingSince: number | null = null;
  repeat(relay, 'probe the stack', thresholdMs > 0 ? pollIntervalFor(thresholdMs) : 5000, async () => {
    const { problem } = await stackOf(relay).probe();
    if (relay.stopping.aborted) return;
    const now = Date.now();
    failingSince = problem ? (failingSince ?? now) : null;
    const downSince = stackDownSince.read(relay.db) ?? null;
    const about = { link: paths.settings('stack'), group: 'stack' };
    relay.db.transaction(() => {
      if (!problem && downSince !== null) {
        const body = `It was down for ${duration((now - downSince) / 1000)}.`;
        raiseEvent(relay, {
          ...about,
          key: `stack.up:${downSince}`,
          type: 'stack.up',
          title: 'The stack is back',
          body,
        });
        stackDownSince.write(relay.db, null);
      } else if (problem && downSince === null && now - (failingSince ?? now) >= thresholdMs) {
        const body = problem.detail;
        raiseEvent(relay, {
          ...about,
          key: `stack.down:${failingSince}`,
          type: 'stack.down',
          title: 'The stack is down',
          body,
        });
        stackDownSince.write(relay.db, failingSince);
      }
    });
  });
}

export function watchJobs(relay: Relay): void {
  const thresholdMs = relay.settings.EARSHOT_STALL_MINUTES * 60_000;
  const startedAt = Date.now();
  repeat(relay, 'look for stalled jobs', pollIntervalFor(thresholdMs), () => {
    for (const job of allRecords(relay, 'jobs')) {
      const { id, state, progressedAt, title, done, total, feedId } = job;
      const isWaiting = job.paused || job.listening?.paused || job.queuePosition !== null;
      const stillForMs = Date.now() - Math.max(startedAt, Date.parse(progressedAt));
      if (state !== 'running' || isWaiting || stillForMs < thresholdMs) continue;
      raiseEvent(relay, {
        key: `job.stalled:${id}:${progressedAt}`,
        type: 'job.stalled',
        title: `${title} has stalled`,
        body: `Its job has not advanced for ${duration(stillForMs / 1000)}${total ? `, at ${done} of ${total}` : ''}.`,
        link: paths.job(id),
        jobId: id,
        feedId,
        group: `job:${id}`,
      });
    }
  });
}

export function sendHeartbeats(relay: Pick<Relay, 'signals' | 'settings' | 'log' | 'stopping' | 'onStop'>): void {
  const { EARSHOT_HEARTBEAT_URL: url, EARSHOT_HEARTBEAT_SECONDS: seconds } = relay.settings;
  if (!url) return;
  let lastFault: string | null = null;
  repeat(relay, 'heartbeat', seconds * 1000, async () => {
    const fault = await exchange({ url: new URL(url) }, homeNetworkPolicy(relay), relay.stopping).then(
      ({ status }) => (status < 300 ? null : `It answered ${status}.`),
      describeFailure,
    );
    if (fault && fault !== lastFault && !relay.stopping.aborted)
      relay.log.warn({ fault }, 'the heartbeat was not taken');
    lastFault = fault;
  });
}
