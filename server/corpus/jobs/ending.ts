// Ends a job: its last state and its event are written together, so neither exists without the other.
import type { Job } from '../../../shared/contract/jobs.ts';
import { gainOf, nameOf } from '../../../shared/corpus/job.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { raiseEvent } from '../../events/alerts/raise.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import type { JobOutcome } from '../stack/stack.ts';
import { pruneLogs, scrubberOf } from './log.ts';
import { changeJob, jobOf, orderOf, storeCheckpoint, storeStage } from './store.ts';

export function endJob(relay: Relay, id: string, outcome: JobOutcome): void {
  const scrub = scrubberOf(relay);
  const now = new Date().toISOString();
  relay.db.transaction(() => {
    const { quiet } = orderOf(relay, id);
    const before = jobOf(relay, id);
    const added = outcome.added ?? before.added;
    const done = Math.max(before.done, added);
    const job = changeJob(relay, id, {
      state: outcome.state,
      added,
      done,
      total: before.total === null && outcome.state !== 'succeeded' ? null : Math.max(before.total ?? 0, done),
      episodes: before.episodes.map((episode) =>
        episode.state === 'working' ? { ...episode, state: 'waiting' } : episode,
      ),
      paused: false,
      ...(before.listening && { listening: { ...before.listening, secondsLeft: null, paused: false } }),
      error: outcome.error && scrub(outcome.error),
      notice: outcome.notice && scrub(outcome.notice),
      queuePosition: null,
      endedAt: outcome.endedAt ?? now,
      progressedAt: now,
    });
    storeStage(relay, id, 'over');
    // Its checkpoint is bulky, and may hold a private feed's addresses.
    if (job.listening) storeCheckpoint(relay, id, null);
    pruneLogs(relay);
    if (!quiet) announce(relay, job, outcome.state);
  });
}

function announce(relay: Relay, job: Job, state: JobOutcome['state']): void {
  const gain = gainOf(job);
  const addedBefore = job.added > 0 ? `${gain} before that.` : null;
  const titles = job.episodes.filter((episode) => episode.state === 'added').map(({ title }) => title);
  const named =
    titles.slice(0, 2).join('; ') + (job.added > 2 && titles.length > 1 ? ` and ${job.added - 2} more` : '');
  const { title, severity, body } = {
    succeeded: {
      title: `${job.title}: ${job.added > 0 ? gain : job.listening ? 'nothing was transcribed' : 'no new episodes'}`,
      severity: job.listening && job.notice ? ('warning' as const) : ('info' as const),
      body: [job.notice ?? (named || null)],
    },
    failed: { title: `${nameOf(job)} failed`, severity: 'error' as const, body: [job.error, addedBefore] },
    cancelled: { title: `${nameOf(job)} was cancelled`, severity: 'info' as const, body: [addedBefore] },
  }[state];
  raiseEvent(relay, {
    key: `job:${job.id}:ended`,
    type: `job.${state}`,
    title,
    body: body.filter(Boolean).join(' '),
    severity,
    link: paths.job(job.id),
    jobId: job.id,
    feedId: job.feedId,
    group: `job:${job.id}`,
  });
}
