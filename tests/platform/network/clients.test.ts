// What the clients take from the shared mechanics, each against a server of its own.
import { expect, onTestFinished, test, vi } from 'vitest';
import { send } from '../../../server/corpus/stack/remote/wire.ts';
import { healthFault } from '../../../server/operations/hosting/health.ts';
import { createReporter } from '../../../server/operations/monitoring/sentry.ts';
import { GitHub } from '../../../server/platform/github/client.ts';
import { recentRuns } from '../../../server/platform/github/workflows.ts';
import { serveSentry } from '../../operations/monitoring/sentry.ts';
import { GITHUB_TOKEN, REPO, serveGitHub } from '../../support/github.ts';
import { openRelay } from '../../support/in-process.ts';
import { sendJson, serve } from '../../support/loopback.ts';
import { startStack } from '../../support/stack/server.ts';

test('GitHub is left alone until the date of its Retry-After', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2026-03-01T12:00:00Z') });
  onTestFinished(() => void vi.useRealTimers());
  const hub = await serveGitHub();
  const github = new GitHub(hub.url, GITHUB_TOKEN);
  hub.intercept = () => [429, { message: 'Slow down' }, { 'retry-after': 'Sun, 01 Mar 2026 12:10:00 GMT' }];
  await expect(recentRuns(github, REPO)).rejects.toMatchObject({ extra: { retryAfterSeconds: 600 } });
  hub.intercept = () => undefined;
  vi.setSystemTime(new Date('2026-03-01T12:09:59Z'));
  await expect(recentRuns(github, REPO)).rejects.toMatchObject({ code: 'github-rate-limited' });
  expect(hub.requests).toHaveLength(1);
  vi.setSystemTime(new Date('2026-03-01T12:10:00Z'));
  expect(await recentRuns(github, REPO)).toEqual([]);
});

test('a GitHub that does not answer is named by the cause, and is not asked again', async () => {
  const broken = await serve((_, response) => response.destroy());
  await expect(recentRuns(new GitHub(broken.url, GITHUB_TOKEN), REPO)).rejects.toMatchObject({
    code: 'github-unreachable',
    message: 'GitHub does not answer (UND_ERR_SOCKET).',
  });
  expect(broken.requests).toHaveLength(1);
});

test('a stack that is busy until a date is asked once more, when that date has come', async () => {
  const stack = await startStack('2.7');
  const { relay } = await openRelay({ EARSHOT_STACK_URL: stack.url });
  let [busyUntil, asked] = [0, 0];
  stack.intercept = ({ url }, response) => {
    if (!url.searchParams.has('counted')) return false;
    if (++asked === 1) busyUntil = Math.ceil(Date.now() / 1000) * 1000 + 1000;
    // A timer may fire a moment before the clock agrees.
    if (Date.now() > busyUntil - 200) return false;
    return response.writeHead(429, { 'retry-after': new Date(busyUntil).toUTCString() }).end();
  };
  const { status } = await send(relay, { route: '/api/health', query: { counted: true } });
  expect([status, asked]).toEqual([200, 2]);
});

test('a health check sends a password that holds a bare percent sign', async () => {
  const proxy = await serve(({ headers }, response) =>
    sendJson(response, { status: 'ok' }, headers.authorization === `Basic ${btoa('ada:100%')}` ? 200 : 401),
  );
  expect(await healthFault(proxy.url.replace('://', '://ada:100%@'))).toBeNull();
  expect(await healthFault(proxy.url)).toBe('it answered 401, and not with its health');
});

test('a report follows a Sentry that has moved', async () => {
  const [sentry, { relay }] = [await serveSentry(), await openRelay()];
  const old = await serve(({ url }, response) =>
    response.writeHead(308, { location: new URL(sentry.dsn).origin + url.pathname + url.search }).end(),
  );
  await createReporter(relay, `${old.url.replace('://', '://publickey@')}/42`, 'node')({ name: 'RangeError' }, 'here');
  expect(sentry.events).toMatchObject([{ tags: { where: 'here' } }]);
});
