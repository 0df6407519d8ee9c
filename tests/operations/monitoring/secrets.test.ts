import { expect, test } from 'vitest';
import { exceptionOf } from '../../../server/operations/monitoring/error-report.ts';
import { createReporter } from '../../../server/operations/monitoring/sentry.ts';
import { SETTINGS } from '../../../server/platform/settings/parse.ts';
import { databaseFile } from '../../../server/platform/storage/data-folder.ts';
import { Database } from '../../../server/platform/storage/database.ts';
import { REPO, serveGitHub } from '../../support/github.ts';
import { openRelay } from '../../support/in-process.ts';
import { serve, until } from '../../support/loopback.ts';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';
import { servePushService } from '../../support/push-service.ts';
import { HOOK_SECRET, spawnRelay, TOKEN } from '../../support/relay.ts';
import { serveSentry } from './sentry.ts';

const SPOKEN = 'The planted marmalade submarine surfaced beside the lighthouse, and nobody expected that.';

test('no planted secret or spoken word reaches the log, the metrics or Sentry, whatever fails', async () => {
  const [sentry, hub, publisher, pushes] = [
    await serveSentry(),
    await serveGitHub(),
    await startPublisher(),
    await servePushService(),
  ];
  // Like some real services, it refuses by quoting all that it was sent.
  const echo = await serve(({ url, headers, body }, response) =>
    response
      .writeHead(400)
      .end(JSON.stringify({ error: { message: `${url.href} ${headers.authorization} ${String(body)}` } })),
  );
  const plain = Object.keys(SETTINGS).filter((name) => /_(KEY|TOKEN)$/.test(name) && name !== 'EARSHOT_TOKEN');
  const relay = await spawnRelay({
    ...Object.fromEntries(plain.map((name) => [name, `planted-${name}`])),
    GITHUB_API_URL: hub.url,
    EARSHOT_GITHUB_REPO: REPO,
    EARSHOT_BACKUP_REPO: REPO,
    EARSHOT_SENTRY_DSN: sentry.dsn,
    EARSHOT_HEARTBEAT_URL: `${echo.url}/planted-heartbeat`,
    EARSHOT_MODEL_URL: `${echo.url}/v1`,
    EARSHOT_CHAT_MODEL: 'chat',
    EARSHOT_LOG_LEVEL: 'debug',
  });
  const device = await relay.api('POST', '/api/tokens', { name: 'Phone' });
  const subscription = pushes.subscribe();
  pushes.intercept = () => [403, 'BadJwtToken'];
  await relay.api('POST', '/api/push/subscriptions', subscription, { authorization: `Bearer ${device.token}` });
  await relay.api('POST', '/api/channels', { kind: 'slack', url: `${echo.url}/services/planted-slack` });
  await relay.api('POST', '/api/watches', { kind: 'phrase', text: 'marmalade submarine' });

  const feed = publisher.publish([
    inventEpisode(1, { lines: [...inventEpisode(1).lines!, ['Maya Brennan', SPOKEN]] }),
    inventEpisode(2),
  ]);
  publisher.files.set('/field-notes/episode-2.vtt', `{"segments": [${SPOKEN}`);
  await relay.runJob(`${feed.replace('://', '://member:planted-password@')}?token=planted-feed-token`);
  const episodes = await relay.list('/api/episodes');
  const transcripts = await Promise.all(
    episodes.map(async ({ id }) => (await relay.request('GET', `/api/episodes/${id}/transcript`)).text()),
  );
  expect(transcripts.join()).toContain(SPOKEN);

  await relay.request('GET', `/api/search?q=${SPOKEN}`);
  await relay.request('GET', '/api/episodes/planted-path', undefined, { authorization: 'Bearer planted-guess' });
  await relay.request('POST', '/api/previews', { input: `${echo.url}/planted-path?key=planted-query` });
  await relay.request('POST', `/hooks/event?token=${HOOK_SECRET}`, `{"title": ${SPOKEN}`);
  await relay.request('GET', '/api/hosting/runs');
  await relay.api('POST', '/api/backup');
  await until(async () => (await relay.api('GET', '/api/backup')).last);
  const stack = `Error: ${SPOKEN}\n    at show (${relay.url}/assets/app.js:1:2)\n    at ${relay.url}/search?q=planted:3:4`;
  await relay.api('POST', '/api/errors', { name: 'Error', message: SPOKEN, stack });
  const db = new Database(databaseFile(relay.dataDir));
  db.exec('DROP TABLE pairings');
  db.close();
  expect((await relay.request('POST', `/api/session?planted`, { code: 'planted-code' })).status).toBe(500);

  await until(() => ['app', '/api/session'].every((where) => sentry.events.some(({ tags }) => tags.where === where)));
  await until(
    () =>
      pushes.requests.length > 0 &&
      ['planted-slack', 'planted-heartbeat', '/v1/'].every((part) =>
        echo.requests.some(({ url }) => url.href.includes(part)),
      ),
  );
  const metrics = await (await relay.request('GET', '/metrics')).text();
  expect(metrics).toContain('earshot_episodes 2\n');
  expect(metrics).toContain('earshot_jobs{state="succeeded"} 1\n');
  await relay.stop();
  expect(relay.logs()).toContain('no such table');
  const secrets = [TOKEN, HOOK_SECRET, device.token, subscription.endpoint.split('/').at(-1), subscription.keys.auth];
  const leak = new RegExp(['planted', 'marmalade', 'publickey', 'maintenance costs', ...secrets].join('|'), 'i');
  const said = [relay.logs(), metrics, ...sentry.events.map((event) => JSON.stringify(event))];
  expect(
    said
      .join('\n')
      .split('\n')
      .filter((line) => leak.test(line)),
  ).toEqual([]);
});

test("a report keeps an engine's message and each browser's frames, and nothing that data could have written", () => {
  const message = "Cannot read properties of undefined (reading 'title')";
  const v8 = `TypeError: ${message}\n    at async Row.draw (https://relay.test/assets/row-B1_x.js:3:14)\n    at file:///home/ada/dist/main.js:1:2`;
  expect(exceptionOf({ name: 'TypeError', message, stack: v8 })).toEqual({
    type: 'TypeError',
    value: message,
    stacktrace: {
      frames: [
        { filename: 'main.js', lineno: 1, colno: 2 },
        { function: 'Row.draw', filename: 'row-B1_x.js', lineno: 3, colno: 14 },
      ],
    },
  });
  expect(exceptionOf({ stack: 'draw@https://relay.test/assets/row.js:3:14' }).stacktrace?.frames).toEqual([
    { function: 'draw', filename: 'row.js', lineno: 3, colno: 14 },
  ]);
  const forged = `${SPOKEN}\n    at marmalade (submarine.js:1:1)`;
  expect(exceptionOf({ name: SPOKEN, message: forged, code: 'ENOENT', stack: `Error: ${forged}` })).toEqual({
    type: 'Error',
    value: 'ENOENT',
    stacktrace: { frames: [] },
  });
});

test("a repeated error is sent once, and Sentry's rate limit is obeyed", async () => {
  const [sentry, { relay }] = [await serveSentry(), await openRelay()];
  const report = createReporter(relay, sentry.dsn, 'node');
  for (const where of ['a', 'a', 'b']) await report({ name: 'RangeError' }, where);
  expect(sentry.events).toMatchObject([{ tags: { where: 'a' }, platform: 'node' }, { tags: { where: 'b' } }]);
  sentry.limited = true;
  for (const where of ['c', 'd', 'e']) await report({}, where);
  expect(sentry.requests).toHaveLength(3);
});
