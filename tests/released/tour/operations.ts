import type { serveGitHub } from '../../support/github.ts';
import { until } from '../../support/loopback.ts';
import type { Visit } from './visit.ts';

/** On a relay that has no GitHub. */
export async function tourHosting({ call, refused }: Visit) {
  await call('GET', '/api/hosting');
  await call('GET', '/api/hosting/checks');
  await call('GET', '/api/backup');
  await call('POST', '/api/backup/outcomes', { ok: false, summary: 'The disk is full.', link: null });
  await call('GET', '/api/backup');
  await refused('GET', '/api/hosting/runs');
  await refused('POST', '/api/backup');
}

export async function tourGitHub({ client, call, refused }: Visit, github: Awaited<ReturnType<typeof serveGitHub>>) {
  await call('GET', '/api/hosting');
  await until(async () => (await client.api('GET', '/api/hooks')).github.polledAt);
  await call('GET', '/api/hooks');
  await call('GET', '/api/hosting/codespace');
  await call('POST', '/api/hosting/codespace/wake');
  await call('POST', '/api/hosting/codespace/stop');
  github.codespaces[0].last_used_at = undefined;
  await call('GET', '/api/hosting/codespace');

  const { id } = github.addRun();
  github.addRun({ head_branch: null });
  await call('GET', '/api/hosting/runs');
  await call('POST', '/api/hosting/runs', { workflow: 'deploy' });
  await call('POST', `/api/hosting/runs/${id}/rerun`);
  await refused('POST', `/api/hosting/runs/${id}/rerun`);

  const backedUp = () =>
    until(async () => {
      const { running, last } = await client.api('GET', '/api/backup');
      return !running && last;
    });
  await client.api('POST', '/api/backup');
  await backedUp();
  await call('POST', '/api/backup');
  await backedUp();
  await call('GET', '/api/backup');
}
