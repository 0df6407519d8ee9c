// Polls the stack's list of jobs. Everything that follows a job shares one request in each polling turn.
import { EventEmitter, once } from 'node:events';
import type { StackJob } from '../../../../shared/contract/stack-job.ts';
import { perRelay, type Relay } from '../../../platform/relay/relay.ts';
import { call } from './calls.ts';
import { jobsReply, reconcileReply } from './replies.ts';

const BUSY_FACTOR = 5;

export const isUnfinished = ({ status }: StackJob): boolean => status === 'queued' || status === 'running';
export const isPipeline = ({ command_type }: StackJob): boolean => command_type === 'full_incremental_pipeline';

/** The one feed that a job was started for, from its command line. */
export const feedUrlOf = ({ argv_summary }: StackJob): string | undefined =>
  argv_summary.find((argument) => /^https?:\/\//i.test(argument));

export const jobPolling = perRelay((relay) => {
  const polling = {
    turns: new EventEmitter().setMaxListeners(0),
    timer: undefined as NodeJS.Timeout | undefined,
    /** How many turns have begun. */
    turn: 0,
    /** The requests for lists that are in flight, by path. */
    asked: new Map<string, Promise<StackJob[]>>(),
    /** The stack's jobs that the operator has allowed to be queued again. */
    released: new Set<string>(),
  };
  relay.onStop(() => clearTimeout(polling.timer));
  return polling;
});

/** Starts a polling turn now. */
export function pollNow(relay: Relay): void {
  const polling = jobPolling(relay);
  clearTimeout(polling.timer);
  polling.timer = undefined;
  polling.turn++;
  polling.asked.clear();
  polling.turns.emit('turn');
}

/** Waits for the next turn. It returns at once if a turn has begun since `seen`, so that `pollNow` is never missed. */
export async function nextTurn(relay: Relay, seen = jobPolling(relay).turn): Promise<void> {
  const polling = jobPolling(relay);
  relay.stopping.throwIfAborted();
  if (polling.turn !== seen) return;
  polling.timer ??= setTimeout(pollNow, (relay.settings.EARSHOT_STACK_POLL_SECONDS * 1000) / BUSY_FACTOR, relay);
  await once(polling.turns, 'turn', { signal: relay.stopping });
}

/** Lists the stack's jobs. Only this list has their queue positions. */
export async function listJobs(relay: Relay, path: string): Promise<StackJob[]> {
  return (await call(relay, { route: '/api/jobs', query: { path } }, jobsReply)).jobs;
}

/** The list as of this turn: all who ask while it is on its way share one request. */
export function jobsThisTurn(relay: Relay, path: string): Promise<StackJob[]> {
  const { asked } = jobPolling(relay);
  const shared = asked.get(path);
  if (shared) return shared;
  const jobs = listJobs(relay, path).finally(() => asked.get(path) === jobs && asked.delete(path));
  asked.set(path, jobs);
  return jobs;
}

/** Has the stack close the jobs whose process is gone, and returns how many there were. */
export async function reconcile(relay: Relay, path: string): Promise<number> {
  return (await call(relay, { method: 'POST', route: '/api/jobs/reconcile', query: { path } }, reconcileReply)).updated;
}

/** Ties one of the stack's jobs to the relay's. `jobId` is null for history that is too old to list. */
export function claim({ db }: Pick<Relay, 'db'>, stackJobId: string, jobId: string | null): void {
  db.run('INSERT OR IGNORE INTO stack_jobs (id, job_id) VALUES (?, ?)', stackJobId, jobId);
}

export function unclaimed({ db }: Pick<Relay, 'db'>, jobs: StackJob[]): StackJob[] {
  const claimed = new Set(db.all<{ id: string }>('SELECT id FROM stack_jobs').map(({ id }) => id));
  return jobs.filter(({ job_id }) => !claimed.has(job_id));
}
