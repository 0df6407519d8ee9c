// Decides which workflow runs and deployments raise events. Hooks and polling both use it, and so give the same keys.
import { z } from 'zod';
import type { Settings } from '../../platform/settings/parse.ts';
import type { NewEvent } from '../alerts/raise.ts';
import { sendersKey } from './sent-event.ts';

const words = z.string().nullish();

export const runSchema = z.object({
  id: z.int(),
  run_attempt: z.int().default(1),
  name: words,
  path: words,
  display_title: words,
  event: words,
  head_branch: words,
  status: words,
  conclusion: words,
  html_url: words,
});
export const repositorySchema = z.object({ full_name: z.string().default('GitHub'), default_branch: words });
export const deploymentSchema = z.object({
  ref: words,
  environment: words,
  transient_environment: z.boolean().nullish(),
});
export const deploymentStatusSchema = z.object({
  id: z.int(),
  state: z.string(),
  description: words,
  log_url: words,
  target_url: words,
  environment_url: words,
});

type Run = z.infer<typeof runSchema>;
type Repository = z.infer<typeof repositorySchema>;
type Rules = Pick<Settings, 'EARSHOT_GITHUB_BRANCHES' | 'EARSHOT_DEPLOY_WORKFLOWS' | 'EARSHOT_CI_WORKFLOWS'>;

/** A cancelled or skipped run is someone's choice, and no failure. */
const FAILURES = new Map([
  ['failure', 'failed'],
  ['timed_out', 'timed out'],
  ['startup_failure', 'could not start'],
]);

/** A step of the run can report its own ending under this key, through `/hooks/event`, and it stays one event. */
const keyOf = (run: Run, succeeded: boolean): string =>
  sendersKey(`run:${run.id}:${run.run_attempt}:${succeeded ? 'succeeded' : 'failed'}`);

function isWatched(rules: Rules, { head_branch: branch, event }: Run, repository: Repository): boolean {
  const patterns = rules.EARSHOT_GITHUB_BRANCHES;
  // A fork's own `main` has the name of ours.
  if (patterns.length === 0) return branch === repository.default_branch && !event?.startsWith('pull_request');
  return patterns.some((pattern) =>
    new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`).test(branch ?? ''),
  );
}

export function eventOfRun(rules: Rules, run: Run, repository: Repository): NewEvent | null {
  const succeeded = run.conclusion === 'success';
  const ending = succeeded ? 'succeeded' : FAILURES.get(run.conclusion ?? '');
  if (run.status !== 'completed' || !ending || !isWatched(rules, run, repository)) return null;
  const file = run.path?.split('@')[0]?.split('/').at(-1) ?? '';
  const isNamedIn = (list: string[]): boolean =>
    list.some((word) => `${run.name ?? ''}\n${file}`.toLowerCase().includes(word.toLowerCase()));
  const isDeploy = isNamedIn(rules.EARSHOT_DEPLOY_WORKFLOWS);
  const isCi = rules.EARSHOT_CI_WORKFLOWS.length === 0 || isNamedIn(rules.EARSHOT_CI_WORKFLOWS);
  if (!isDeploy && (succeeded || !isCi)) return null;
  const attempt = run.run_attempt > 1 ? `, attempt ${run.run_attempt}` : '';
  return {
    key: keyOf(run, succeeded),
    type: isDeploy ? (succeeded ? 'deploy.succeeded' : 'deploy.failed') : 'ci.failed',
    title: `${isDeploy ? 'Deploy' : 'CI'} ${ending}: ${run.name || file || 'a workflow'}`,
    body: `${repository.full_name} on ${run.head_branch}${attempt}\n${run.display_title ?? ''}`,
    link: run.html_url,
    group: `workflow:${repository.full_name}:${file || run.name}:${run.head_branch}`,
  };
}

/** `run` is the workflow run that made the deployment, if one did. */
export function eventOfDeployment(
  status: z.infer<typeof deploymentStatusSchema>,
  deployment: z.infer<typeof deploymentSchema>,
  repository: Repository,
  run?: Run | null,
): NewEvent | null {
  if (!['success', 'failure', 'error'].includes(status.state) || deployment.transient_environment) return null;
  const succeeded = status.state === 'success';
  const environment = deployment.environment || 'an environment';
  return {
    key: run ? keyOf(run, succeeded) : `deployment:${status.id}:${succeeded}`,
    type: succeeded ? 'deploy.succeeded' : 'deploy.failed',
    title: `Deploy ${succeeded ? 'succeeded' : 'failed'}: ${environment}`,
    body: `${repository.full_name}${deployment.ref ? ` at ${deployment.ref}` : ''}\n${status.description ?? ''}`,
    link: status.log_url || status.target_url || run?.html_url || status.environment_url,
    group: `deployment:${repository.full_name}:${environment}`,
  };
}
