// Tells phones where the relay runs, and lets an operator's phone control a codespace and the repository's workflows.
import { z } from 'zod';
import type { CodespaceStatus, Hosting, WorkflowRun } from '../../../shared/contract/hosting.ts';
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
    route({
      method: 'GET',
      path: '/api/hosting',
      summary: 'Where the relay runs, and what it can control on GitHub',
      access: 'operator',
      handle: ({ relay }): Hosting => ({
        version: VERSION,
        publicUrl: relay.publicUrl,
        inCodespace: Boolean(relay.settings.CODESPACE_NAME),
        repo: (clientOf(relay) && githubRepo(relay.settings)) ?? null,
        codespace: (clientOf(relay) && relay.settings.EARSHOT_CODESPACE) ?? null,
      }),
    }),
    route({
      method: 'GET',
      path: '/api/hosting/checks',
      summary: "Check the relay's set-up and the services that it uses",
      access: 'operator',
      handle: async ({ relay }) => {
        const { checkRelay } = await import('../checkup/relay.ts');
        return { items: await checkRelay(relay), next: null };
      },
    }),
    route({
      method: 'GET',
      path: '/api/hosting/codespace',
      summary: "The codespace's state",
      access: 'operator',
      handle: async ({ relay }) => (await codespaceOf(relay))[1],
    }),
    ...Object.entries({ wake: startCodespace, stop: stopCodespace }).map(([verb, act]) =>
      route({
        method: 'POST',
        path: `/api/hosting/codespace/${verb}`,
        summary: `Ask GitHub to ${verb} the codespace`,
        access: 'operator',
        handle: async ({ relay }) => {
          const [github, { name }] = await codespaceOf(relay);
          await act(github, name);
        },
      }),
    ),
    route({
      method: 'GET',
      path: '/api/hosting/runs',
      summary: "The repository's ten latest workflow runs",
      access: 'operator',
      handle: async ({ relay }) => ({ items: await listRuns(relay), next: null }),
    }),
    route({
      method: 'POST',
      path: '/api/hosting/runs',
      summary: 'Run the deploy or the backup workflow',
      access: 'operator',
      body: z.object({ workflow: z.enum(['deploy', 'backup']) }),
      handle: ({ relay, body }) => dispatchWorkflow(...repoOf(relay), WORKFLOW_FILES[body.workflow]),
    }),
    route({
      method: 'POST',
      path: '/api/hosting/runs/:id/rerun',
      summary: 'Run a finished workflow again',
      access: 'operator',
      handle: ({ relay, param }) => {
        const id = checked(z.coerce.number().int().positive(), param('id'), "run's id");
        return rerunWorkflow(...repoOf(relay), id);
      },
    }),
  ],
};
