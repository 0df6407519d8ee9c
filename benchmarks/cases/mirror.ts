// The first mirror of a remote stack against fetching its artifacts one by one, and what a pass with no change asks.
// The stand-in answers at once, so the relay's own work shows in full. STACK_URL times a real server instead.
import { gzipSync } from 'node:zlib';
import { cleanUp } from '../../tests/support/clean-up.ts';
import { until } from '../../tests/support/loopback.ts';
import { spawnRelay } from '../../tests/support/relay.ts';
import type { Version } from '../../tests/support/stack/corpus.ts';
import { startStack } from '../../tests/support/stack/server.ts';
import { inventFiles } from '../corpus.ts';
import { millisecondsOf, percentile, type Figure } from '../figure.ts';

const EPISODES = Number(process.env.MIRROR_EPISODES ?? 1000);

async function filledStack(version: Version) {
  const stack = await startStack(version);
  for (let number = 0; number < EPISODES; number++) {
    for (const [path, content] of Object.entries(inventFiles(number))) {
      stack.disk.write(path, content);
      if (!path.endsWith('.kg.json')) continue;
      const identities = JSON.parse(content).nodes.map(({ id, type }: any) => ({
        id,
        type,
        sources: { gi: true, kg: true },
      }));
      stack.disk.write(path.replace(/kg\.json$/, 'bridge.json'), { identities });
    }
  }
  return stack;
}

async function fetchOneByOne(url: string) {
  const { artifacts } = await (await fetch(`${url}/api/artifacts?path=.`)).json();
  for (const { relative_path: path } of artifacts) {
    await (await fetch(`${url}/api/artifacts/${path.split('/').map(encodeURIComponent).join('/')}?path=.`)).json();
  }
}

async function measure(name: string, url: string, requests?: unknown[]): Promise<Figure[]> {
  const { total } = await (await fetch(`${url}/api/corpus/episodes?limit=1`)).json();
  const oneByOne = await millisecondsOf(() => fetchOneByOne(url));
  const relay = await spawnRelay({
    EARSHOT_STACK_URL: url,
    EARSHOT_STACK_POLL_SECONDS: '3600',
    EARSHOT_MIRROR_SECONDS: '3600',
  });
  const waits: number[] = [];
  const first = await millisecondsOf(() =>
    until(async () => {
      let episodes = 0;
      waits.push(await millisecondsOf(async () => ({ episodes } = await relay.api('GET', '/api/mirror'))));
      return episodes === total;
    }, 1_800_000),
  );
  await relay.api('POST', '/api/mirror');
  requests?.splice(0);
  await relay.api('POST', '/api/mirror');
  const quiet = requests && {
    name: `Requests of a pass with no change, ${name}`,
    value: requests.length,
    unit: '',
    atMost: 10,
  };
  const sizes = (await relay.synced('episodes')).map((episode) => gzipSync(JSON.stringify(episode)).length / 1000);
  await cleanUp();
  return [
    { name: `Every artifact of ${total} episodes one by one, ${name}`, value: oneByOne, unit: 'ms' },
    { name: `First mirror, ${name}`, value: first, unit: 'ms', atMost: Math.round(oneByOne) },
    { name: `Relay's answer meanwhile, 95th percentile, ${name}`, value: percentile(waits, 0.95), unit: 'ms' },
    ...(quiet ? [quiet] : []),
    { name: `Largest episode record, gzipped, ${name}`, value: percentile(sizes, 1), unit: 'kB', atMost: 6 },
  ];
}

export default async function mirror(): Promise<Figure[]> {
  if (process.env.STACK_URL) return measure('real server', process.env.STACK_URL);
  const figures: Figure[] = [];
  for (const version of ['2.6', '2.7'] as const) {
    const stack = await filledStack(version);
    figures.push(...(await measure(`stand-in ${version}`, stack.url, stack.requests)));
  }
  return figures;
}
