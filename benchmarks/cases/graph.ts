// The graph on a 390×844 screen at pixel ratio 2, and the relay's layout, with plain react-force-graph beside them.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium, type Browser, type Page } from '@playwright/test';
import { build } from 'esbuild';
import { graphOf } from '../../shared/discovery/graph/model.ts';
import { positionsOf } from '../../shared/discovery/graph/records.ts';
import { launchOptions, PHONE } from '../../tests/support/chromium.ts';
import { atEnd, cleanUp } from '../../tests/support/clean-up.ts';
import { serve, until } from '../../tests/support/loopback.ts';
import type { TestRelay } from '../../tests/support/relay.ts';
import { relayWithCorpus, writeCorpus } from '../corpus.ts';
import { millisecondsOf, percentile, type Figure } from '../figure.ts';
import { frameRate, slowed } from '../graph/frames.ts';

const SCREEN = { ...PHONE, deviceScaleFactor: 2 };
const LONG = { timeout: 900_000 };

/** Each layout that the relay has logged. */
const layoutsOf = (relay: TestRelay) => (relay.logs().match(/.*"laid out".*/g) ?? []).map((line) => JSON.parse(line));

async function measureRelay(relay: TestRelay, size: number): Promise<Figure[]> {
  await until(async () => (await relay.synced('map')).filter(({ positions }) => positions).length === size, 600_000);
  const answers: number[] = [];
  let isLayingOut = true;
  const whole = millisecondsOf(() => relay.api('POST', '/api/graph/layout')).finally(() => (isLayingOut = false));
  while (isLayingOut) {
    answers.push(await millisecondsOf(() => relay.api('GET', '/api/health')));
    await new Promise((resolve) => setTimeout(resolve, 20));
  }

  const before = layoutsOf(relay).length;
  writeCorpus(join(relay.dataDir, 'corpus'), 1, size);
  await relay.api('POST', '/api/mirror');
  const adding = await millisecondsOf(() => until(() => layoutsOf(relay).length > before));
  const { nodes, changed } = layoutsOf(relay).at(-1);
  return [
    { name: 'Nodes in the overview', value: nodes, unit: '' },
    { name: 'Layout from nothing', value: (await whole) / 1000, unit: 's', atMost: 60 },
    { name: 'Slowest health check during it', value: Math.max(...answers), unit: 'ms' },
    { name: 'From a mirrored episode to its place on the map', value: adding, unit: 'ms', atMost: 1000 },
    { name: 'Map records that it changed', value: changed, unit: '' },
  ];
}

/** From the start of the navigation until the backdrop is painted, by the page's own clock. */
async function openGraph(page: Page, url: string) {
  await page.goto(`${url}/graph`, { waitUntil: 'commit' });
  const painted = await page.waitForFunction(
    () => document.querySelector<HTMLElement>('.map-sharp')?.style.visibility === 'visible' && performance.now(),
    null,
    LONG,
  );
  return Number(await painted.jsonValue());
}

/** Pans at three distances and zooms through them all. */
async function gestureRates(page: Page) {
  const press = async (key: string, times = 1) => {
    for (let done = 0; done < times; done++) {
      await page.getByRole('application').press(key);
      await page.waitForTimeout(700);
    }
  };
  await press('0');
  const zoom = await frameRate(page, 'zoom');
  await press('0');
  const pans = [await frameRate(page, 'pan')];
  for (const steps of [3, 3]) {
    await press('+', steps);
    pans.push(await frameRate(page, 'pan'));
  }
  return { pan: Math.min(...pans), zoom };
}

async function measurePhone(browser: Browser, relay: TestRelay): Promise<Figure[]> {
  const page = await browser.newPage(SCREEN);
  const idle = await frameRate(page, 'none');
  await page.goto((await relay.api('POST', '/api/pairings', {})).url);
  await page.locator('[data-synced]').waitFor({ state: 'attached', ...LONG });
  await page.waitForFunction(() => navigator.serviceWorker.controller?.state === 'activated', null, LONG);
  await relay.stop();
  await page.context().setOffline(true);
  const openings = [];
  for (let run = 0; run < 5; run++) openings.push(await openGraph(page, relay.url));
  const total = Number((await page.getByText(/^[\d,]+ nodes$/).innerText()).replace(/\D/g, ''));
  const [full, slow] = [await gestureRates(page), await slowed(page, 4, () => gestureRates(page))];
  await page.close();
  return [
    { name: 'Nodes in all', value: total, unit: '' },
    { name: 'Opening offline, median of 5', value: percentile(openings, 0.5), unit: 'ms', atMost: 1500 },
    { name: 'An idle page', value: idle, unit: 'fps' },
    { name: 'Panning at the worst of three zooms, against idle', value: full.pan / idle, unit: '', atLeast: 0.85 },
    { name: 'Zooming, against idle', value: full.zoom / idle, unit: '', atLeast: 0.85 },
    { name: 'Panning, CPU slowed fourfold', value: slow.pan, unit: 'fps', atLeast: 30 },
    { name: 'Zooming, CPU slowed fourfold', value: slow.zoom, unit: 'fps', atLeast: 30 },
  ];
}

async function measurePlain(browser: Browser, relay: TestRelay): Promise<Figure[]> {
  const { nodes, edges } = graphOf(await relay.synced('episodes'));
  const positions = positionsOf(await relay.synced('map'));
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('../graph/plain-page.tsx', import.meta.url))],
    jsx: 'automatic',
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  const files: Record<string, [type: string, body: string]> = {
    '/': [
      'text/html',
      '<meta name=viewport content="width=device-width"><body style=margin:0><script type=module src=page.js></script>',
    ],
    '/page.js': ['text/javascript', outputFiles[0]!.text],
    '/graph.json': [
      'application/json',
      JSON.stringify({ nodes: nodes.map(({ id }) => ({ id, ...positions.get(id) })), links: edges }),
    ],
  };
  const server = await serve(({ url }, response) => {
    const [type, body] = files[url.pathname] ?? ['text/plain', ''];
    response.writeHead(200, { 'content-type': type }).end(body);
  });
  const page = await browser.newPage(SCREEN);
  await page.goto(server.url);
  await page.waitForFunction(() => document.title === 'ready', null, LONG);
  const [pan, zoom] = [await frameRate(page, 'pan'), await frameRate(page, 'zoom')];
  const slow = await slowed(page, 4, () => frameRate(page, 'pan'));
  await page.close();
  return [
    { name: 'Plain react-force-graph, panning', value: pan, unit: 'fps' },
    { name: 'Plain react-force-graph, zooming', value: zoom, unit: 'fps' },
    { name: 'Plain react-force-graph, panning, CPU slowed fourfold', value: slow, unit: 'fps' },
  ];
}

export default async function (sizes: number[]): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const size of sizes) {
    const relay = await relayWithCorpus(size);
    const onRelay = await measureRelay(relay, size);
    const browser = await chromium.launch(launchOptions);
    atEnd(() => browser.close());
    const plain = await measurePlain(browser, relay);
    for (const figure of [...onRelay, ...(await measurePhone(browser, relay)), ...plain])
      figures.push({ ...figure, name: `${figure.name} at ${size.toLocaleString('en-US')}` });
    await cleanUp();
  }
  return figures;
}
