import { createHmac } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { isHubSigned } from '../../../server/platform/access/secrets.ts';
import { REPO, serveGitHub } from '../../support/github.ts';
import { openRelay } from '../../support/in-process.ts';
import { until } from '../../support/loopback.ts';
import { earshot, HOOK_SECRET, TOKEN, type clientOf } from '../../support/relay.ts';
import { notify } from '../set-up.ts';

type Client = ReturnType<typeof clientOf>;
const hmac = (text: string) => createHmac('sha256', HOOK_SECRET).update(text).digest('hex');
const repository = { full_name: REPO, default_branch: 'main' };
const typesIn = async (relay: Client) => (await relay.list('/api/events')).map(({ type }) => type).reverse();

function fromGitHub(relay: Client, event: string, payload: object, asForm = false) {
  const json = JSON.stringify({ repository, ...payload });
  const body = asForm ? new URLSearchParams({ payload: json }).toString() : json;
  return relay.api('POST', '/hooks/github', body, {
    authorization: '',
    'x-github-event': event,
    'x-hub-signature-256': `sha256=${hmac(body)}`,
  });
}

let runId = 0;
const run = (fields: object) => ({
  workflow_run: {
    id: ++runId,
    name: 'Tests',
    path: '.github/workflows/tests.yml',
    head_branch: 'main',
    event: 'push',
    status: 'completed',
    conclusion: 'failure',
    ...fields,
  },
});

describe('GitHub', () => {
  test("the signature of GitHub's own example is accepted", () => {
    const signature = 'sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17';
    expect(isHubSigned("It's a Secret to Everybody", signature, Buffer.from('Hello, World!'))).toBe(true);
    expect(isHubSigned("It's a Secret to Everybody", signature, Buffer.from('Hello, World?'))).toBe(false);
  });

  test('only finished runs on the default branch are news, and of those that succeed only deploys', async () => {
    const relay = await openRelay();
    const cases: [object, string | null][] = [
      [{}, 'ci.failed'],
      [{ conclusion: 'timed_out' }, 'ci.failed'],
      [{ conclusion: 'success' }, null],
      [{ conclusion: 'cancelled', name: 'Deploy' }, null],
      [{ conclusion: 'action_required' }, null],
      [{ status: 'in_progress', conclusion: null }, null],
      [{ head_branch: 'topic' }, null],
      [{ event: 'pull_request' }, null],
      [{ name: 'Nightly DEPLOY', conclusion: 'success' }, 'deploy.succeeded'],
      [{ name: 'Ship', path: '.github/workflows/deploy.yml' }, 'deploy.failed'],
      [{ display_title: 'Fix the deploy' }, 'ci.failed'],
    ];
    for (const [fields] of cases) await fromGitHub(relay, 'workflow_run', run(fields));
    await fromGitHub(relay, 'ping', { zen: 'Keep it simple.', repository: undefined });
    expect(await typesIn(relay)).toEqual(cases.flatMap(([, type]) => type ?? []));
  });

  test('the rules can be configured', async () => {
    const relay = await openRelay({
      EARSHOT_GITHUB_BRANCHES: 'release/*',
      EARSHOT_DEPLOY_WORKFLOWS: 'ship',
      EARSHOT_CI_WORKFLOWS: 'tests',
    });
    const head_branch = 'release/1.2';
    for (const fields of [
      {},
      { head_branch },
      { head_branch, name: 'Ship it' },
      { head_branch, name: 'Deploy', path: 'lint.yml' },
    ]) {
      await fromGitHub(relay, 'workflow_run', run(fields));
    }
    expect(await typesIn(relay)).toEqual(['ci.failed', 'deploy.failed']);
  });

  test("a form, a redelivery, the run's deployment and its own report are one event, and another attempt is another", async () => {
    const relay = await openRelay();
    const payload = { ...run({ name: '', conclusion: 'success' }), workflow: { name: 'Deploy é & co' } };
    await fromGitHub(relay, 'workflow_run', payload, true);
    await fromGitHub(relay, 'workflow_run', payload);
    await fromGitHub(relay, 'deployment_status', {
      ...payload,
      deployment: {},
      deployment_status: { id: 1, state: 'success' },
    });
    await notify(relay, 'Deployed', { key: `run:${runId}:1:succeeded` });
    expect(await relay.list('/api/events')).toMatchObject([{ title: 'Deploy succeeded: Deploy é & co' }]);

    await fromGitHub(relay, 'workflow_run', { ...payload, workflow_run: { ...payload.workflow_run, run_attempt: 2 } });
    for (const [id, state] of ['pending', 'inactive', 'error'].entries()) {
      await fromGitHub(relay, 'deployment_status', {
        deployment: { environment: 'live' },
        deployment_status: { id, state, target_url: '' },
      });
    }
    expect(await typesIn(relay)).toEqual(['deploy.succeeded', 'deploy.succeeded', 'deploy.failed']);
  });

  test('polling passes over history, uses ETags, merges with hooks and catches up after a stop', async () => {
    const hub = await serveGitHub();
    const environment = { ...hub.environment, EARSHOT_GITHUB_POLL_SECONDS: '0.05' };
    const failedAt = (minute: number, name: string) =>
      hub.addRun({ name, conclusion: 'failure', updated_at: `2030-01-01T10:0${minute}:00Z` });
    const polls = () => hub.requests.filter(({ url }) => url.pathname.endsWith('/runs'));
    failedAt(0, 'history');
    const first = await openRelay(environment);
    await until(() => polls().length >= 2);
    expect(polls()[1]!.headers['if-none-match']).toBeDefined();
    await fromGitHub(first, 'workflow_run', { workflow_run: failedAt(1, 'both ways') });
    await first.stop();

    failedAt(2, 'while stopped');
    const relay = await openRelay({ ...environment, EARSHOT_DATA_DIR: first.dataDir });
    const titles = async () => (await relay.list('/api/events')).map(({ title }) => title);
    await expect.poll(titles).toEqual(['CI failed: while stopped', 'CI failed: both ways']);

    hub.intercept = () => [401, { message: 'Bad credentials' }];
    await expect.poll(titles).toContain(`Cannot watch ${REPO} on GitHub`);
    expect((await relay.api('GET', '/api/hooks')).github.problem).toContain('The token is wrong or has expired');
  });

  test('polling finds a deployment that no workflow made', async () => {
    const hub = await serveGitHub();
    const updated_at = '2030-01-01T10:00:00Z';
    let asked = 0;
    hub.intercept = ({ url }) => {
      if (url.pathname.endsWith('/deployments'))
        return [200, ++asked === 1 ? [] : [{ id: 5, environment: 'live', updated_at }]];
      if (url.pathname.endsWith('/deployments/5/statuses')) return [200, [{ id: 9, state: 'failure', updated_at }]];
    };
    const relay = await openRelay({ ...hub.environment, EARSHOT_GITHUB_POLL_SECONDS: '0.05' });
    await until(() => asked > 3);
    expect(await relay.list('/api/events')).toMatchObject([{ type: 'deploy.failed', title: 'Deploy failed: live' }]);
  });
});

describe('Alertmanager and Grafana', () => {
  const startsAt = '2030-01-01T06:33:21.873077559-05:00';
  const alert = (host: string, more = {}) => ({
    labels: { alertname: 'DiskFull', instance: host, severity: 'critical' },
    annotations: { summary: 'The disk is full' },
    startsAt,
    endsAt: '0001-01-01T00:00:00Z',
    ...more,
  });

  test('each alert has its own status, and a repeat is no new event but a new firing is', async () => {
    const relay = await openRelay();
    const send = (...alerts: object[]) => relay.api('POST', '/hooks/alertmanager', { status: 'firing', alerts });
    await send(alert('a'), alert('b'), { labels: {} });
    await send(alert('a'), alert('b', { status: 'resolved', generatorURL: 'https://prometheus.example.org/graph' }));
    await send(alert('b', { startsAt: '2030-01-02T00:00:00Z' }));
    expect((await relay.list('/api/events')).reverse()).toMatchObject([
      {
        type: 'alert.firing',
        severity: 'error',
        title: 'Firing: DiskFull on a',
        body: 'The disk is full\ninstance=a',
        link: null,
      },
      { title: 'Firing: DiskFull on b' },
      { severity: 'warning', title: 'Firing: Alert' },
      {
        type: 'alert.resolved',
        severity: 'info',
        title: 'Resolved: DiskFull on b',
        link: 'https://prometheus.example.org/graph',
      },
      { title: 'Firing: DiskFull on b' },
    ]);
  });

  test("Grafana's signature is taken with or without a fresh timestamp, and its Test button always shows", async () => {
    const relay = await openRelay();
    const body = JSON.stringify({
      status: 'firing',
      alerts: [{ labels: { alertname: 'TestAlert', instance: 'Grafana' }, startsAt, values: null }],
    });
    const statusOf = async (signed: string, headers = {}) =>
      (
        await relay.request('POST', '/hooks/grafana', body, {
          authorization: '',
          'x-grafana-alerting-signature': hmac(signed),
          ...headers,
        })
      ).status;
    const now = String(Math.floor(Date.now() / 1000));
    expect(await statusOf(body)).toBe(202);
    expect(await statusOf(`${now}:${body}`, { 'x-sent-timestamp': now })).toBe(202);
    expect(await statusOf(`1000:${body}`, { 'x-sent-timestamp': '1000' })).toBe(401);
    expect(await statusOf(`${body} `)).toBe(401);
    expect(await typesIn(relay)).toEqual(['alert.firing', 'alert.firing']);
  });
});

describe('anything else', () => {
  test('what cannot be used is refused with its cause, and nothing is stored', async () => {
    const relay = await openRelay();
    const cases: [string, unknown, number, string, Record<string, string>?][] = [
      ['event', { title: 'x' }, 401, 'secret', { authorization: 'Bearer wrong' }],
      ['github', {}, 401, 'signature', { authorization: '', 'x-hub-signature-256': 'sha256=00' }],
      ['event', '{"title":', 400, 'not valid JSON'],
      ['event', {}, 400, 'title'],
      ['event', { title: ' ' }, 400, 'title'],
      ['event', { title: 'x', severity: 'dire' }, 400, 'severity'],
      ['event', { title: 'x', link: 'javascript:alert(1)' }, 400, 'link'],
      ['event', { title: 'x', link: '//example.org' }, 400, 'link'],
      ['event', { title: 'x', link: 'verso://room/1' }, 400, 'link'],
      ['event', { title: 'x', body: 'x'.repeat(2 ** 21) }, 413, '2 MB'],
      ['github', {}, 400, 'X-GitHub-Event'],
      ['github', 'other=1', 400, 'payload', { 'x-github-event': 'workflow_run' }],
      ['github', { repository }, 400, 'workflow_run', { 'x-github-event': 'workflow_run' }],
      ['grafana', { title: 'A custom body' }, 400, 'alerts'],
      ['alertmanager', { alerts: [{}] }, 400, 'status'],
    ];
    for (const [hook, body, status, cause, headers] of cases) {
      const response = await relay.request('POST', `/hooks/${hook}`, body, headers);
      expect([response.status, (await response.json()).detail]).toEqual([status, expect.stringContaining(cause)]);
    }
    expect(await relay.list('/api/events')).toEqual([]);
  });

  test('the same key is one event even at the same moment, with no key each is its own, and text is tidied', async () => {
    const relay = await openRelay();
    const same = await Promise.all([1, 2, 3].map(() => notify(relay, 'Keyed', { key: 'k' })));
    expect(new Set(same.map(({ id }) => id)).size).toBe(1);
    await Promise.all([1, 2].map(() => notify(relay, 'Loose', { key: '', link: '', severity: null })));
    expect(await relay.list('/api/events')).toHaveLength(3);
    expect(
      await notify(relay, 'Two\r\nlines \u0007\ud83d', { body: 'a\r\nb', link: 'https://ada:pw@example.org/x' }),
    ).toMatchObject({
      title: 'Two lines',
      body: 'a\nb',
      link: 'https://example.org/x',
    });
  });

  test("a sender's own type is stored as custom, and a verso address becomes its path", async () => {
    const relay = await openRelay();
    expect(await notify(relay, 'Own', { type: 'deploy.started', link: 'verso://view/library' })).toMatchObject({
      type: 'custom',
      link: '/library',
    });
    expect(await notify(relay, 'Loud', { type: 'CI.Failed' })).toMatchObject({ type: 'ci.failed', severity: 'error' });
  });

  test('any hook takes a signature of its body in place of the secret', async () => {
    const relay = await openRelay();
    const bodies = { event: '{"title":"Signed"}', metrics: '{"runtime":3}', alertmanager: '{"alerts":[]}' };
    for (const [hook, body] of Object.entries(bodies)) {
      const headers = { authorization: '', 'x-hub-signature-256': `sha256=${hmac(body)}` };
      expect((await relay.request('POST', `/hooks/${hook}`, body, headers)).status).toBe(202);
      expect((await relay.request('POST', `/hooks/${hook}`, `${body} `, headers)).status).toBe(401);
    }
  });

  test('earshot notify works with an operator token or only the hook secret, and fails with the cause', async () => {
    const relay = await openRelay();
    const EARSHOT_URL = relay.url;
    const [byToken, bySecret, refused] = await Promise.all([
      earshot(['notify', 'By token', 'More', '--severity', 'error'], { EARSHOT_URL, EARSHOT_TOKEN: TOKEN }),
      earshot(['notify', 'By secret', '--type', 'backup.succeeded'], { EARSHOT_URL, EARSHOT_HOOK_SECRET: HOOK_SECRET }),
      earshot(['notify', 'Bad', '--link', 'ftp://x'], { EARSHOT_URL, EARSHOT_TOKEN: TOKEN }),
    ]);
    expect([byToken.code, bySecret.code, refused.code]).toEqual([0, 0, 1]);
    expect(refused.stderr).toContain('link: must be a path in the app');
    expect((await relay.list('/api/events')).sort((a, b) => a.title.localeCompare(b.title))).toMatchObject([
      { title: 'By secret', type: 'backup.succeeded' },
      { title: 'By token', body: 'More', severity: 'error' },
    ]);
  });
});
