// Holds the stand-in, and the relay's gates, to what real servers answered. It needs the folder of samples.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { stackFeedIdOf } from '../../../server/corpus/stack/feed-id.ts';
import { usdOf } from '../../../server/corpus/stack/remote/costs.ts';
import * as replies from '../../../server/corpus/stack/remote/replies.ts';
import { stackJobSchema } from '../../../shared/contract/stack-job.ts';
import { HAS_SAMPLES, samplePath } from '../../support/stack/samples.ts';
import { startStack, VERSIONS, type StandInStack } from '../../support/stack/server.ts';
import { connect } from './connect.ts';

const FOLDERS = { '2.6': 'v2.6.1', '2.7': 'v2.7-dev' };

/** The routes that the stand-in has, less the filters that the relay never sends. */
const PLAYED =
  /^\/api\/(health|artifacts|feeds|operator-config|scheduled-jobs|jobs|search|explore|index\/stats|corpus\/(text-file|runs|episodes(\/similar|$|\?(limit|cursor))))/;
/** Their values depend on the moment, the machine or the wording. */
const LOOSE = /^(mtime_utc|artifact_newest_mtime|detail|content|available_profiles|next_run_at)$/;

/** Where `ours` says something that the recording does not. It may say less. */
function differences(ours: any, real: any, at = ''): string[] {
  const key = at.split('.').at(-1)!;
  const kindOf = (value: unknown) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);
  if (kindOf(ours) !== kindOf(real)) return [`${at}: ${kindOf(ours)}, not ${kindOf(real)}`];
  if (LOOSE.test(key) || ours === real) return [];
  if (typeof ours !== 'object') return [`${at}: ${ours}, not ${real}`];
  if (Array.isArray(ours) && ours.length !== real.length) return [`${at}: ${ours.length} long, not ${real.length}`];
  if (key === 'artifacts')
    for (const list of [ours, real]) list.sort((a: any, b: any) => a.relative_path.localeCompare(b.relative_path));
  return Object.keys(ours).flatMap((name) => differences(ours[name], real[name], `${at}.${name}`));
}

describe.skipIf(!HAS_SAMPLES).each(VERSIONS)('the recordings of %s', (version) => {
  const recorded = (scene: string): any[] => {
    const folder = samplePath('recordings', FOLDERS[version], scene);
    const names = existsSync(folder) ? readdirSync(folder).sort() : [];
    return names.map((name) => ({ name, ...JSON.parse(readFileSync(join(folder, name), 'utf8')) }));
  };
  const withCorpus = async (options = {}) => {
    const stack = await startStack(version, options);
    stack.disk.copyFrom(samplePath('corpus'));
    return stack;
  };
  const play = async ({ url }: StandInStack, { method, path, request_headers: headers, request_body: body }: any) => {
    const reply = await fetch(url + path, { method, headers, body: body && JSON.stringify(body) });
    const text = await reply.text();
    return {
      status: reply.status,
      body: reply.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text,
    };
  };

  test('are answered alike by the stand-in', async () => {
    const key = recorded('operator-key').find(({ name }) => name.includes('with-key'))?.request_headers[
      'X-Operator-Key'
    ];
    const scenes = {
      empty: await startStack(version),
      library: await withCorpus(),
      'flags-off': await withCorpus({ jobs: false, feeds: false, config: false }),
      'operator-key': await withCorpus({ key }),
      'app-only': await withCorpus({ appOnly: true, jobs: false, feeds: false, config: false }),
    };
    const found: string[] = [];
    let played = 0;
    for (const [scene, stack] of Object.entries(scenes)) {
      for (const real of recorded(scene)) {
        if (
          !PLAYED.test(real.path) ||
          real.method === 'HEAD' ||
          /wrong-method|after-rebuild|with-topics/.test(real.name)
        )
          continue;
        const { status, body } = await play(stack, real);
        found.push(...differences({ status, body }, real, `${scene}/${real.name}`));
        played++;
      }
    }
    expect(found).toEqual([]);
    expect(played).toBeGreaterThan(50);
  });

  test("have the stand-in's queue, cancelling and job records", async () => {
    const stack = await startStack(version);
    stack.jobs.held = true;
    const ids = new Map<string, string>();
    const traitsOf = ({ status, queue_position, error_reason, exit_code }: any) => ({
      status,
      queue_position,
      error_reason,
      exit_code,
    });
    for (const real of recorded('jobs').slice(2, 10)) {
      const ours = await play(stack, { ...real, path: real.path.replace(/[\da-f-]{36}/, (id: string) => ids.get(id)) });
      if (real.status === 202) ids.set(real.body.job_id, ours.body.job_id);
      const [got, wanted] = [ours.body.jobs ?? [ours.body], real.body.jobs ?? [real.body]];
      expect([ours.status, got.map(traitsOf)], real.name).toEqual([real.status, wanted.map(traitsOf)]);
      expect(Object.keys(got[0]).sort(), real.name).toEqual(Object.keys(wanted[0]).sort());
    }
  });

  test("pass the relay's gates", () => {
    const gates = {
      '/api/health$': replies.healthReply,
      '/api/corpus/episodes(\\?|$)': replies.episodesReply,
      '/api/artifacts\\?': replies.artifactsReply,
      '/api/jobs$': replies.jobsReply,
      '/api/jobs/[\\da-f-]{36}(\\?|$)': stackJobSchema,
      '/runs/summary': replies.runsReply,
      '/run-summary': replies.batchReply,
      '/index/stats': replies.indexReply,
      '/api/feeds': replies.feedsReply,
      '/operator-config': replies.configReply,
      '/scheduled-jobs': replies.schedulesReply,
    };
    const all = [
      'library',
      'jobs',
      'job-failures',
      'pipeline-output',
      'several-runs',
      'one-feed',
      'restart',
      'stale',
    ].flatMap(recorded);
    for (const [pattern, gate] of Object.entries(gates)) {
      const matching = all.filter(({ path, status }) => status === 200 && new RegExp(pattern).test(path));
      expect(matching.length, pattern).toBeGreaterThan(0);
      for (const { name, body } of matching) expect(gate.safeParse(body).error, name).toBeUndefined();
    }
    const named = (part: string) => all.find(({ name }) => name.includes(part)).body;
    expect(usdOf(named('run-json').metrics)).toBe(0);
    expect(stackFeedIdOf(named('metadata-json').feed.url)).toBe(named('metadata-json').feed.feed_id);
  });

  test("the sample corpus is mirrored with each show's speakers apart", async () => {
    const episodes = await (await connect(await withCorpus())).synced('episodes');
    expect(episodes).toHaveLength(28);
    const hosts = episodes.map(
      ({ feedId, people }) => `${feedId} ${people.find(({ role }: any) => role === 'host').id}`,
    );
    expect(new Set(hosts).size).toBe(7);
    expect(new Set(hosts.map((host) => host.split(' ')[1])).size).toBe(7);
  });
});
