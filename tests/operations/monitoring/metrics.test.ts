import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../support/clean-up.ts';
import { openRelay } from '../../support/in-process.ts';
import { serve } from '../../support/loopback.ts';
import { needs } from '../../support/needs.ts';
import { fill } from '../backup/archives.ts';

const PROMTOOL = await needs('promtool');

function promtool(args: string[], input?: string) {
  const { status, stdout, stderr, error } = spawnSync(PROMTOOL, args, { input, encoding: 'utf8' });
  return status === 0 ? 'accepted' : `${error?.message ?? ''}${stdout}${stderr}`;
}

test('/metrics passes promtool, stays as long under any requests, and has all that the dashboard and rules read', async () => {
  const [relay, receiver] = [await openRelay(), await serve((_, response) => response.end())];
  const scrape = async () => (await relay.request('GET', '/metrics')).text();
  const wander = async (word: string) => {
    for (const path of [`/api/episodes/${word}?q=${word}`, `/api/${word}`]) await relay.request('GET', path);
    await relay.request(word === 'one' ? 'PURGE' : 'REPORT', `/api/${word}`);
  };
  const requestSeries = (text: string) => text.match(/^earshot_http\S+/gm);
  await relay.api('POST', '/api/channels', { kind: 'webhook', url: receiver.url });
  await relay.api('POST', '/hooks/event', { title: 'Hello' });
  await wander('one');
  await expect.poll(scrape).toMatch(/^earshot_deliveries\{kind="webhook",state="(delivered|sent)"\} 1$/m);
  await scrape();
  const before = await scrape();
  await wander('two');
  const text = await scrape();
  expect(requestSeries(text)).toEqual(requestSeries(before));
  expect(text).toContain('earshot_http_requests_total{method="GET",route="/api/episodes/:id",status="4xx"} 2\n');
  expect(text).toContain('earshot_stack_up 1\n');
  expect(promtool(['check', 'metrics'], text)).toBe('accepted');

  const readers = ['alert-rules.yml', 'dashboard.json']
    .map((name) => readFileSync(`compose/grafana/${name}`, 'utf8'))
    .join();
  expect(
    readers.match(/(earshot|process)_\w+/g)?.filter((name) => !new RegExp(`^${name}[ {]`, 'm').test(text)),
  ).toEqual([]);
  expect((await fetch(`${relay.url}/metrics`)).status).toBe(401);
});

test('the alert rules fire when they should, and the dashboard asks valid queries', () => {
  expect(promtool(['test', 'rules', 'tests/operations/monitoring/alert-rules.cases.yml'])).toBe('accepted');
  const { panels } = JSON.parse(readFileSync('compose/grafana/dashboard.json', 'utf8'));
  const targets = (panels as any[]).filter(({ type }) => type !== 'logs').flatMap((panel) => panel.targets);
  const rules = targets.map(({ expr }, index) => ({ record: `panel_${index}`, expr }));
  const folder = fill(temporaryFolder(), { 'rules.yml': JSON.stringify({ groups: [{ name: 'dashboard', rules }] }) });
  expect(promtool(['check', 'rules', `${folder}/rules.yml`])).toBe('accepted');
});
