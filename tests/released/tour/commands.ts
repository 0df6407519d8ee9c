import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../support/clean-up.ts';
import { sendJson, serve } from '../../support/loopback.ts';
import type { Visit } from './visit.ts';

const JUNIT =
  '<testsuite time="2"><testcase name="a" time="1"/><testcase name="b" time="1"><failure/></testcase></testsuite>';

export async function tourCommands({ command, note }: Visit) {
  const folder = temporaryFolder();
  const write = (name: string, content: string) => (writeFileSync(join(folder, name), content), join(folder, name));
  const printed = async (...call: Parameters<typeof command>) => JSON.parse((await command(...call)).stdout);

  const out = join(folder, 'export.json');
  await command(['export', '--format', 'json', '--out', out, '--yes']);
  note('earshot export', JSON.parse(readFileSync(out, 'utf8')));
  note('earshot doctor', await printed(['doctor', '--json']));

  const coverage = write('coverage-summary.json', '{"total":{"lines":{"total":10,"covered":5,"pct":50}}}');
  const metrics = await printed(['metrics', 'collect', write('junit.xml', JUNIT), coverage]);
  note('earshot metrics collect', metrics);
  const compare = ['metrics', 'compare', '--json', '--current', write('current.json', JSON.stringify(metrics))];
  note('earshot metrics compare', await printed([...compare, '--baseline', join(folder, 'none.json')]));

  const baseline = write('baseline.json', JSON.stringify({ ...metrics, coverage: 90, failures: 0 }));
  const { url, requests } = await serve((_request, response) => sendJson(response, {}));
  const receivers = {
    METRICS_WEBHOOK_URL: `${url}/chat`,
    METRICS_WEBHOOK_TYPE: 'slack',
    EARSHOT_URL: url,
    GITHUB_REPOSITORY: 'ada/earshot',
    GITHUB_REF_NAME: 'main',
    GITHUB_SHA: 'abc123',
    GITHUB_SERVER_URL: 'https://github.example',
    GITHUB_RUN_ID: '1',
  };
  note('earshot metrics compare', await printed([...compare, '--baseline', baseline, '--notify'], receivers));
  for (const { url: to, body } of requests) note(`earshot metrics compare to ${to.pathname}`, JSON.parse(String(body)));
}
