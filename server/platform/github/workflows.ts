import { z } from 'zod';
import type { GitHub } from './client.ts';

/** A workflow run, as the list and the `workflow_run` webhook both give it. Other fields are kept, unchecked. */
const workflowRun = z.looseObject({
  id: z.int(),
  run_attempt: z.int().default(1),
  name: z.string().nullish(),
  display_title: z.string().nullish(),
  path: z.string().nullish(),
  event: z.string().nullish(),
  head_branch: z.string().nullish(),
  status: z.string().nullish(),
  conclusion: z.string().nullish(),
  html_url: z.string(),
  updated_at: z.string(),
});

/** The newest runs, newest first. The address never changes, so an unchanged list uses no quota. */
export async function recentRuns(github: GitHub, repo: string): Promise<z.infer<typeof workflowRun>[]> {
  const reply = z.object({ workflow_runs: z.array(workflowRun) });
  return (await github.get(`/repos/${repo}/actions/runs?per_page=50`, reply)).workflow_runs;
}

/** Runs a workflow on the default branch. */
export async function dispatchWorkflow(github: GitHub, repo: string, file: string): Promise<void> {
  const { default_branch: ref } = await github.get(`/repos/${repo}`, z.object({ default_branch: z.string() }));
  await github.write('POST', `/repos/${repo}/actions/workflows/${file}/dispatches`, { ref });
}

export async function rerunWorkflow(github: GitHub, repo: string, runId: number): Promise<void> {
  await github.write('POST', `/repos/${repo}/actions/runs/${runId}/rerun`);
}
