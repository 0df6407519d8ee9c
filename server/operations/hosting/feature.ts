// Tells phones where the relay runs, and lets an operator's phone control a codespace and the repository's workflows.
import { z } from 'zod';
import type { CodespaceStatus, WorkflowRun } from '../../../shared/contract/hosting.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { githubOf, githubRepo, type GitHub } from '../../platform/github/client.ts';
import { findCodespace, startCodespace, stopCodespace } from '../../platform/github/codespaces.ts';
import { dispatchWorkflow, recentRuns, rerunWorkflow } from '../../platform/github/workflows.ts';
import { checked, route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { VERSION } from '../../platform/relay/package.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { putFact } from '../../platform/sync/records.ts';
import { CODESPACE_PORT, forwardedUrl } from './public-url.ts';

const RUNS_SHOWN = 10;
const WORKFLOW_FILES = { deploy: 'deploy-codespace.yml', backup: 'backup.yml' };
const RUN_STATES: Record<string, WorkflowRun['state']> = {
  success: 'succeeded',
  cancelled: 'cancelled',
  skipped: 'skipped',
  neutral: 'skipped',
};

const clientOf = perRelay(({ settings, stopping }) => githubOf(settings, { signal: stopping }));

function connect(relay: Relay, name: string, value: string | undefined): [GitHub, string] {
  const github = clientOf(relay);
  if (github && value) return [github, value];
  throw new Problem('no-github', `Set ${github ? name : 'EARSHOT_GITHUB_TOKEN'} on the relay first.`);
}

const repoOf = (relay: Relay): [GitHub, string] => connect(relay, 'EARSHOT_GITHUB_REPO', githubRepo(relay.settings));

async function codespaceOf(relay: Relay): Promise<[GitHub, CodespaceStatus]> {
  const { settings } = relay;
  const [github, wanted] = connect(relay, 'EARSHOT_CODESPACE', settings.EARSHOT_CODESPACE);
  const found = await findCodespace(github, wanted, githubRepo(settings));
  if (!found) throw new Problem('no-codespace', `GitHub has no codespace named ${wanted}. A deploy creates it.`);
  const { name, state, web_url: editorUrl, last_used_at: lastUsedAt = null } = found;
  return [github, { name, state, editorUrl, appUrl: forwardedUrl(settings, name, CODESPACE_PORT), lastUsedAt }];
}

async function changeCodespace(
  relay: Relay,
  change: (github: GitHub, name: string) => Promise<unknown>,
): Promise<void> {
  const [github, { name }] = await codespaceOf(relay);
  await change(github, name);
}

async function listRuns(relay: Relay): Promise<WorkflowRun[]> {
  return (await recentRuns(...repoOf(relay))).slice(0, RUNS_SHOWN).map((run) => ({
    id: run.id,
    workflow: run.name || run.path || 'Workflow',
    title: run.display_title ?? '',
    branch: run.head_branch ?? null,
    state: run.status === 'completed' ? (RUN_STATES[run.conclusion ?? ''] ?? 'failed') : 'running',
    url: run.html_url,
    at: run.updated_at,
  }));
}

export const hostingFeature: Feature = {
  start: (relay) => {
    const { CODESPACE_NAME, EARSHOT_SENTRY_DSN, EARSHOT_SENTRY_APP_DSN } = relay.settings;
    putFact(relay, 'place', {
      wakeUrl: CODESPACE_NAME ? `https://${CODESPACE_NAME}.github.dev` : null,
      reportsErrors: Boolean(EARSHOT_SENTRY_APP_DSN ?? EARSHOT_SENTRY_DSN),
    });
  },
  routes: [
    route('GET /api/hosting', ({ relay }) => ({
      version: VERSION,
      publicUrl: relay.publicUrl,
      inCodespace: Boolean(relay.settings.CODESPACE_NAME),
      repo: (clientOf(relay) && githubRepo(relay.settings)) ?? null,
      codespace: (clientOf(relay) && relay.settings.EARSHOT_CODESPACE) ?? null,
    })),
    route('GET /api/hosting/checks', async ({ relay }) => {
      const { checkRelay } = await import('../checkup/relay.ts');
      return { items: await checkRelay(relay), next: null };
    }),
    route('GET /api/hosting/codespace', async ({ relay }) => (await codespaceOf(relay))[1]),
    route('POST /api/hosting/codespace/wake', ({ relay }) => changeCodespace(relay, startCodespace)),
    route('POST /api/hosting/codespace/stop', ({ relay }) => changeCodespace(relay, stopCodespace)),
    route('GET /api/hosting/runs', async ({ relay }) => ({ items: await listRuns(relay), next: null })),
    route('POST /api/hosting/runs', ({ relay, body }) =>
      dispatchWorkflow(...repoOf(relay), WORKFLOW_FILES[body.workflow]),
    ),
    route('POST /api/hosting/runs/:id/rerun', ({ relay, param }) => {
      const id = checked(z.coerce.number().int().positive(), param('id'), "run's id");
      return rerunWorkflow(...repoOf(relay), id);
    }),
  ],
};
