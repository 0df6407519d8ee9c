import { z } from 'zod';
import { Problem } from '../../../shared/platform/problem.ts';
import { parseJson } from '../../platform/http/body.ts';
import { checked } from '../../platform/http/route.ts';
import type { Settings } from '../../platform/settings/parse.ts';
import type { NewEvent } from '../alerts/raise.ts';
import * as github from './github-events.ts';

const runHook = z.object({
  workflow_run: github.runSchema,
  workflow: z.object({ name: z.string().nullish(), path: z.string().nullish() }).nullish(),
  repository: github.repositorySchema,
});

const deploymentHook = z.object({
  deployment_status: github.deploymentStatusSchema,
  deployment: github.deploymentSchema,
  workflow_run: github.runSchema.nullish(),
  repository: github.repositorySchema,
});

/** A form is told from JSON by its first bytes, since curl sets the content type to a form whatever it sends. */
function payloadOf(bytes: Buffer): unknown {
  const form = /^\w+=/.test(bytes.toString('latin1', 0, 40)) ? new URLSearchParams(bytes.toString()) : null;
  if (form && !form.has('payload')) throw new Problem('invalid-request', 'The form has no "payload" field.');
  return parseJson(form?.get('payload') ?? bytes);
}

/** `kind` is the X-GitHub-Event header: a body's keys do not tell, since a deployment's has a `workflow_run` too. */
export function eventOfGitHubHook(settings: Settings, kind: string | undefined, bytes: Buffer): NewEvent | null {
  const payload = payloadOf(bytes);
  if (!kind) throw new Problem('invalid-request', 'The X-GitHub-Event header is missing.');
  if (kind === 'workflow_run') {
    const { workflow_run: run, workflow, repository } = checked(runHook, payload, 'body');
    return github.eventOfRun(
      settings,
      { ...run, name: run.name || workflow?.name, path: run.path || workflow?.path },
      repository,
    );
  }
  if (kind !== 'deployment_status') return null;
  const hook = checked(deploymentHook, payload, 'body');
  return github.eventOfDeployment(hook.deployment_status, hook.deployment, hook.repository, hook.workflow_run);
}
