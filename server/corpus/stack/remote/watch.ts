// Watches a remote stack: its health, the jobs that were started elsewhere, and what runs have cost.
import { z } from 'zod';
import type { StackJob } from '../../../../shared/contract/stack-job.ts';
import { Problem } from '../../../../shared/platform/problem.ts';
import { perRelay, repeat, type Relay } from '../../../platform/relay/relay.ts';
import { storedValue } from '../../../platform/storage/values.ts';
import { adoptJob } from '../../jobs/jobs.ts';
import { feedNameOf } from './aliases.ts';
import { newCheckpoint, type Checkpoint } from './checkpoint.ts';
import { corpusLocation, type CorpusLocation } from './corpus-location.ts';
import { diagnosisOf, probe } from './diagnose.ts';
import { claim, feedUrlOf, isPipeline, isUnfinished, jobsThisTurn, unclaimed } from './job-list.ts';
import { catchUp } from './run-job.ts';
import { isUnsettled } from './submit.ts';

const jobsSeenOn = storedValue('stack-jobs-seen', z.string());

const PROBE_EVERY_MS = 60_000;
/** Runs made from the command line belong to no job, so nothing announces them. */
const RUNS_EVERY_MS = 900_000;
const HISTORY = 30;

export function titleOf(relay: Pick<Relay, 'db'>, job: StackJob): string {
  if (!isPipeline(job)) return job.command_type === 'corpus_enrichment' ? 'Enrichment' : 'Upkeep on the stack';
  const url = feedUrlOf(job);
  return url ? feedNameOf(relay, url) : 'All saved feeds';
}

/** What had ended before the relay first looked is history: the newest of it is listed, and none of it is announced. */
function adopt(relay: Relay, { path, identity }: CorpusLocation, jobs: StackJob[]): void {
  if (isUnsettled(relay, path)) return;
  const { db } = relay;
  const isFirstPoll = jobsSeenOn.read(db) !== identity;
  const found = unclaimed(relay, jobs);
  if (found.length === 0 && !isFirstPoll) return;
  db.transaction(() => {
    for (const [index, job] of found.entries()) {
      const quiet = isFirstPoll && !isUnfinished(job);
      if (quiet && index < found.length - HISTORY) {
        claim(relay, job.job_id, null);
        continue;
      }
      const checkpoint: Checkpoint = { ...newCheckpoint(path, [null]), stackJobId: job.job_id, isAdopted: true };
      if (quiet) checkpoint.isHistory = true;
      checkpoint.since = isFirstPoll ? null : (job.started_at ?? checkpoint.since);
      const details = {
        key: `stack:${job.job_id}`,
        title: titleOf(relay, job),
        createdAt: job.created_at ?? undefined,
      };
      claim(relay, job.job_id, adoptJob(relay, { ...details, checkpoint, quiet }).id);
    }
    jobsSeenOn.write(db, identity);
  });
}

/** Starts watching when first called, and returns a function that polls now. */
export const watcherOf = perRelay((relay) => {
  const diagnosis = diagnosisOf(relay);
  const caughtUp = { at: -Infinity, identity: '' };
  const poll = async (): Promise<void> => {
    const location = corpusLocation(relay);
    if (diagnosis.problem || performance.now() - diagnosis.probedAt > PROBE_EVERY_MS) await probe(relay);
    // A wrong key hides the jobs, but not the corpus.
    if (diagnosis.problem && diagnosis.problem.code !== 'stack-wrong-key') {
      caughtUp.at = -Infinity;
      return;
    }
    if (diagnosis.capabilities.jobs && !diagnosis.problem) {
      const jobs = await jobsThisTurn(relay, location.path);
      if (!location.signal.aborted) adopt(relay, location, jobs);
    }
    if (caughtUp.identity === location.identity && performance.now() - caughtUp.at < RUNS_EVERY_MS) return;
    Object.assign(caughtUp, { at: performance.now(), identity: location.identity });
    // This is not awaited, since a first mirror can take minutes and jobs go on meanwhile.
    catchUp(relay).catch((error: unknown) => {
      if (!relay.stopping.aborted) relay.log.info({ err: error }, 'could not catch up with the stack');
    });
  };
  return repeat(relay, 'watch the stack', relay.settings.EARSHOT_STACK_POLL_SECONDS * 1000, () =>
    poll().catch((error: unknown) => {
      if (!(error instanceof Problem)) throw error;
      return probe(relay);
    }),
  );
});
