import { expect, test } from 'vitest';
import { z } from 'zod';
import { GitHub } from '../../../server/platform/github/client.ts';
import { dispatchWorkflow, recentRuns } from '../../../server/platform/github/workflows.ts';
import { statusOf } from '../../../shared/contract/problems.ts';
import { GITHUB_TOKEN, REPO, serveGitHub } from '../../support/github.ts';
import { serve } from '../../support/loopback.ts';

const RUNS = `/repos/${REPO}/actions/runs`;
const run = z.object({ id: z.int() });

test('a list is followed through every page, and an unchanged reply uses no quota', async () => {
  const hub = await serveGitHub();
  const ids = Array.from({ length: 230 }, () => hub.addRun().id).reverse();
  const github = new GitHub(hub.url, GITHUB_TOKEN);
  expect((await github.list(RUNS, run, 'workflow_runs')).map(({ id }) => id)).toEqual(ids);

  const first = await recentRuns(github, REPO);
  const quota = hub.quota;
  expect(await recentRuns(github, REPO)).toEqual(first);
  expect(hub.quota).toBe(quota);
  const { id } = hub.addRun();
  expect((await recentRuns(github, REPO))[0]?.id).toBe(id);
});

test('once the quota is used up nothing is sent until it resets', async () => {
  const hub = await serveGitHub();
  hub.quota = 0;
  const github = new GitHub(hub.url, GITHUB_TOKEN);
  await expect(recentRuns(github, REPO)).rejects.toMatchObject({ code: 'github-rate-limited' });
  await expect(recentRuns(github, REPO)).rejects.toMatchObject({ code: 'github-rate-limited' });
  expect(hub.requests).toHaveLength(1);
});

test('a patient client waits out a secondary limit, and repeats a failed read but not a failed write', async () => {
  const hub = await serveGitHub();
  const github = new GitHub(hub.url, GITHUB_TOKEN, { patienceMs: 5000 });
  hub.intercept = () => {
    if (hub.requests.length === 1) return [502, { message: 'Bad Gateway' }];
    if (hub.requests.length === 3) return [429, { message: 'secondary rate limit' }, { 'retry-after': '1' }];
  };
  await dispatchWorkflow(github, REPO, 'backup.yml');
  expect(hub.dispatches).toEqual([{ workflow: 'backup.yml', ref: 'main' }]);

  hub.intercept = ({ method }) => (method === 'POST' ? [502, { message: 'Bad Gateway' }] : undefined);
  await expect(dispatchWorkflow(github, REPO, 'backup.yml')).rejects.toThrow('GitHub answered 502');
  expect(hub.requests.map(({ method }) => method)).toEqual(['GET', 'GET', 'POST', 'POST', 'GET', 'POST']);
});

test('a wrong token, a garbled reply and a link to another server each get their own cause', async () => {
  const [hub, other] = [await serveGitHub(), await serve((_, response) => response.end('[]'))];
  const refusal = await recentRuns(new GitHub(hub.url, 'old'), REPO).catch((error) => error);
  expect([statusOf(refusal), refusal.message]).toEqual([
    502,
    expect.stringContaining('The token is wrong or has expired'),
  ]);
  const github = new GitHub(hub.url, GITHUB_TOKEN);
  hub.intercept = () => [200, { workflow_runs: [{ id: 'seven' }] }];
  await expect(recentRuns(github, REPO)).rejects.toThrow('workflow_runs.0.id is not as documented');
  hub.intercept = () => [200, [], { link: `<${other.url}/more>; rel="next"` }];
  await expect(github.list(RUNS, run)).rejects.toMatchObject({ code: 'github-garbled' });
  expect(other.requests).toEqual([]);
});
