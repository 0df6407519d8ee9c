import { join } from 'node:path';
import { expect, test } from 'vitest';
import { alertsFor, thresholdsWith } from '../../../server/operations/test-metrics/compare.ts';
import { readBaseline, readCurrent } from '../../../server/operations/test-metrics/files.ts';
import { testMetrics } from '../../../shared/contract/test-metrics.ts';
import { temporaryFolder } from '../../support/clean-up.ts';
import { serveGitHub } from '../../support/github.ts';
import { openRelay } from '../../support/in-process.ts';
import { serve } from '../../support/loopback.ts';
import { earshot, HOOK_SECRET, type Environment } from '../../support/relay.ts';
import { fill } from '../backup/archives.ts';

const BASELINE = { runtime: 100, coverage: 64.4, test_count: 50, failures: 0, flaky: 0 };
const fileOf = (content: unknown) =>
  join(
    fill(temporaryFolder(), { 'metrics.json': typeof content === 'string' ? content : JSON.stringify(content) }),
    'metrics.json',
  );
const compare = (changes: object, args: string[], environment?: Environment) =>
  earshot(
    ['metrics', 'compare', '--current', fileOf({ ...BASELINE, ...changes }), '--baseline', fileOf(BASELINE), ...args],
    environment,
  );

test.for([
  [{ runtime: 110, coverage: 63.4, test_count: 1 }, [], ''],
  [{ runtime: 110.01 }, [], 'runtime warning'],
  [{ runtime: 120 }, [], 'runtime warning'],
  [{ runtime: '120.5s', coverage: '63.39%' }, [], 'runtime error, coverage error'],
  [{ runtime: 10, coverage: null }, [], ''],
  [{ failures: 1, flaky: 5 }, [], 'failures error, flaky warning'],
  [{ flaky: 6 }, [], 'flaky error'],
  [
    { runtime: 130, flaky: 1, test_count: 40 },
    ['runtime.error=50%,flaky.warning=off', 'test_count.warning=5'],
    'runtime warning, test_count warning',
  ],
] as [object, string[], string][])('%j under %j gives: %s', ([changes, thresholds, expected]) => {
  const alerts = alertsFor(testMetrics.parse({ ...BASELINE, ...changes }), BASELINE, thresholdsWith(thresholds));
  expect(alerts.map(({ metric, severity }) => `${metric} ${severity}`).join(', ')).toBe(expected);
});

test('a baseline that is missing, empty or broken is a note, while such current metrics are an error', () => {
  for (const file of [
    join(temporaryFolder(), 'none'),
    ...['', '{}', 'null', '{"runtime":', '{"runtime":"slow"}'].map(fileOf),
  ]) {
    expect(readBaseline(file)).toEqual({ baseline: null, notes: [expect.stringContaining('baseline')] });
    expect(() => readCurrent(file)).toThrow(`Cannot use ${file}`);
  }
  expect(alertsFor({ ...BASELINE, failures: 2 }, { ...BASELINE, runtime: 0 })).toEqual([
    { metric: 'failures', severity: 'error', message: '2 tests failed.' },
  ]);
  expect(() => thresholdsWith(['speed=3'])).toThrow('"speed=3" is not a threshold');
});

test("a pull request keeps one comment, found on any page and never in someone else's quotation", async () => {
  const hub = await serveGitHub();
  const quotation = { issue: 7, user: { login: 'mallory' }, body: '<!-- earshot:test-metrics -->\nMine' };
  hub.comments.push(...Array.from({ length: 120 }, (_, id) => ({ ...quotation, id })));
  const first = await compare({ runtime: 125 }, ['--comment', '7'], hub.environment);
  expect(first).toMatchObject({ code: 0, stderr: '' });
  expect(first.stdout).toMatch(/\| Runtime \| 125 s \| 100 s \| up 25% \| 🔴 Error \|[^]*Recommendations/);
  await compare({}, ['--comment', '7'], hub.environment);
  expect(hub.comments.filter(({ body }) => body !== quotation.body)).toMatchObject([
    { issue: 7, body: expect.stringContaining('No alerts.') },
  ]);

  hub.intercept = ({ method }) => (method === 'GET' ? undefined : [403, { message: 'Resource not accessible' }]);
  expect(await compare({ failures: 1 }, ['--comment', '7'], hub.environment)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('Could not comment'),
  });
});

test('on main only errors reach the chat, every result reaches the relay once, and neither can fail the build', async () => {
  const [relay, slack] = [await openRelay(), await serve((_, response) => response.end('ok'))];
  const environment = {
    METRICS_WEBHOOK_URL: `${slack.url}/services/secret`,
    METRICS_WEBHOOK_TYPE: 'Slack',
    EARSHOT_URL: relay.url,
    EARSHOT_HOOK_SECRET: HOOK_SECRET,
    GITHUB_REPOSITORY: 'ada/earshot',
    GITHUB_SHA: 'abc1234',
  };
  const { stdout } = await compare({ flaky: 1 }, ['--notify', '--json'], environment);
  expect(JSON.parse(stdout).alerts).toEqual([
    { metric: 'flaky', severity: 'warning', message: '1 test passed only when tried again.' },
  ]);
  expect(slack.requests).toEqual([]);
  await compare({ flaky: 1, failures: 3 }, ['--notify'], environment);
  expect(slack.requests.map(({ body }) => String(body))).toEqual([
    expect.stringMatching(/^(?!.*tried again).*3 tests failed/),
  ]);

  slack.stop();
  const unheard = await compare({ flaky: 1, failures: 3 }, ['--notify'], environment);
  expect(unheard).toMatchObject({ code: 0, stderr: expect.stringMatching(/^Could not tell the chat(?![^]*secret)/) });
  expect(await relay.synced('metrics')).toHaveLength(2);
  expect(await relay.list('/api/events')).toMatchObject([
    { type: 'metrics.regressed', severity: 'error', title: 'Tests got worse in ada/earshot' },
    { type: 'metrics.regressed', severity: 'warning' },
  ]);
});

test("the chat's address is enough to hear of errors, except on another branch or with --no-notify", async () => {
  const slack = await serve((_, response) => response.end('ok'));
  const environment = { METRICS_WEBHOOK_URL: slack.url };
  await compare({ failures: 2 }, [], { ...environment, GITHUB_REF_NAME: '7/merge' });
  await compare({ failures: 3 }, ['--no-notify'], environment);
  await compare({ failures: 4 }, [], environment);
  expect(slack.requests.map(({ body }) => String(body))).toEqual([expect.stringContaining('4 tests failed')]);
});

test("the hook compares bare metrics with that repository's last run, and keeps 200 runs of each", async () => {
  const relay = await openRelay();
  const post = (body: object) => relay.api('POST', '/hooks/metrics', body);
  await post({ ...BASELINE, repository: 'a' });
  expect((await post({ ...BASELINE, repository: 'b', coverage: 10 })).alerts).toEqual([]);
  expect((await post({ ...BASELINE, repository: 'a', coverage: 10 })).alerts).toMatchObject([{ metric: 'coverage' }]);
  for (const body of [{}, { runtime: -1 }, { ...BASELINE, link: 'javascript:alert(1)' }]) {
    expect((await relay.request('POST', '/hooks/metrics', body)).status).toBe(400);
  }
  for (let number = 0; number < 200; number++) await post({ test_count: number, repository: 'a' });
  const kept = await relay.synced('metrics');
  expect([kept.length, kept[0].repository, kept[1].metrics.test_count]).toEqual([201, 'b', 0]);
});
