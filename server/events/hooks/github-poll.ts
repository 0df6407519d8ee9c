// Polls GitHub for runs and deployments, since a private codespace receives no hooks and GitHub resends none.
import { z } from 'zod';
import type { Polling } from '../../../shared/contract/hooks.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { githubOf, githubRepo, refusalOf, type GitHub } from '../../platform/github/client.ts';
import { recentRuns } from '../../platform/github/workflows.ts';
import { perRelay, repeat, type Relay } from '../../platform/relay/relay.ts';
import { storedValue } from '../../platform/storage/values.ts';
import { raiseEvent, type NewEvent } from '../alerts/raise.ts';
import * as githubEvents from './github-events.ts';

/** A list can show a run late, so polls overlap by this much. Event keys remove the duplicates. */
const OVERLAP_MS = 3_600_000;
const REFUSALS_TO_REPORT = 5;

const dated = { updated_at: z.string() };
const deploymentList = z.array(githubEvents.deploymentSchema.extend({ id: z.int(), ...dated }));
const statusList = z.array(githubEvents.deploymentStatusSchema.extend(dated));

export const pollingOf = perRelay((): Polling => ({ repo: null, polledAt: null, problem: null }));

/**
 * Raises events for what changed after the stored cursor, which is a time on GitHub's own clock. The first poll only
 * sets the cursor, since what happened before anyone was watching needs no alert.
 */
async function raiseNew<Item extends { updated_at: string }>(
  relay: Relay,
  cursorKey: string,
  items: Item[],
  eventOf: (item: Item) => Promise<NewEvent | null> | NewEvent | null,
): Promise<void> {
  const timeOf = (item: Item): number => Date.parse(item.updated_at) || 0;
  const newest = Math.max(0, ...items.map(timeOf));
  const seenUpTo = storedValue(cursorKey, z.number());
  const since = seenUpTo.read(relay.db);
  const changed = items.filter((item) => timeOf(item) > (since ?? newest)).sort((a, b) => timeOf(a) - timeOf(b));
  for (const item of changed) {
    const event = await eventOf(item);
    if (event) raiseEvent(relay, event);
  }
  const next = since === undefined ? newest : Math.max(since, newest - OVERLAP_MS);
  if (next !== since) seenUpTo.write(relay.db, next);
}

async function pollOnce(relay: Relay, github: GitHub, repo: string, withDeployments: boolean): Promise<boolean> {
  const repository = await github.get(`/repos/${repo}`, githubEvents.repositorySchema);
  const runs = await recentRuns(github, repo);
  await raiseNew(relay, `github-runs:${repo}`, runs, (run) => githubEvents.eventOfRun(relay.settings, run, repository));
  if (!withDeployments) return false;
  const deployments = await github.get(`/repos/${repo}/deployments?per_page=10`, deploymentList).catch((error) => {
    // Reading deployments is a permission of its own, which a token made for workflows may lack.
    if (refusalOf(error) === 403 || refusalOf(error) === 404) return null;
    throw error;
  });
  if (!deployments) return false;
  await raiseNew(relay, `github-deployments:${repo}`, deployments, async (deployment) => {
    const [status] = await github.get(`/repos/${repo}/deployments/${deployment.id}/statuses?per_page=1`, statusList);
    const runId = Number(/\/actions\/runs\/(\d+)/.exec(status?.log_url ?? '')?.[1]);
    const run = runs.find(({ id }) => id === runId);
    // Once its run is being tried again, the status no longer tells which attempt it came from.
    const isOfEarlierAttempt =
      status && typeof run?.run_started_at === 'string' && run.run_started_at > status.updated_at;
    return status && !isOfEarlierAttempt ? githubEvents.eventOfDeployment(status, deployment, repository, run) : null;
  });
  return true;
}

export function pollGitHub(relay: Relay): void {
  const { settings } = relay;
  const [github, repo] = [githubOf(settings, { signal: relay.stopping }), githubRepo(settings)];
  if (!github || !repo || settings.EARSHOT_GITHUB_POLL_SECONDS === 0) return;
  const polling = Object.assign(pollingOf(relay), { repo });
  let withDeployments = true;
  let refusals = 0;
  repeat(relay, 'poll GitHub', settings.EARSHOT_GITHUB_POLL_SECONDS * 1000, async () => {
    try {
      withDeployments = await pollOnce(relay, github, repo, withDeployments);
      Object.assign(polling, { polledAt: new Date().toISOString(), problem: null });
      refusals = 0;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      polling.problem = error.message;
      if (error.code !== 'github-refused' || ++refusals !== REFUSALS_TO_REPORT) return;
      // An expired token would otherwise look just like a run of good builds.
      const key = `github-refuses:${repo}:${new Date().toISOString().slice(0, 10)}`;
      raiseEvent(relay, {
        key,
        type: 'custom',
        severity: 'warning',
        title: `Cannot watch ${repo} on GitHub`,
        body: error.message,
      });
    }
  });
}
