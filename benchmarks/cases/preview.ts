// A feed's preview by its length, how long the relay is held up meanwhile, and the refusal of one that is too large.
import { setTimeout as delay } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { count } from '../../shared/platform/text/format.ts';
import { escapeXml, startPublisher } from '../../tests/support/publisher.ts';
import { spawnRelay } from '../../tests/support/relay.ts';
import { millisecondsOf, percentile, residentMegabytes, type Figure } from '../figure.ts';

const TARGET_LENGTH = 5000;
const RUNS = 3;

/** About 3.5 kB an item, as in real feeds, half of it escaped HTML. */
function feedOf(length: number): Buffer {
  const items = Array.from({ length }, (_, index) => {
    const notes = `<p>Part ${index} of a long talk about soil &amp; water, with <a href="https://show.test/${index}">notes</a> and a café’s worth of links.</p>`;
    return `<item><title>Episode ${index}: soil &amp; water</title><guid isPermaLink="false">episode-${index}</guid>
      <link>https://show.test/${index}</link><pubDate>${new Date(1.7e12 - index * 864e5).toUTCString()}</pubDate>
      <description>${escapeXml(notes.repeat(9))}</description><content:encoded><![CDATA[${notes.repeat(9)}]]></content:encoded>
      <itunes:duration>1:02:03</itunes:duration><itunes:explicit>no</itunes:explicit><itunes:keywords>soil, water</itunes:keywords>
      <enclosure url="https://show.test/${index}.mp3" length="1000" type="audio/mpeg"/>
      <podcast:transcript url="https://show.test/${index}.vtt" type="text/vtt"/></item>`;
  });
  return Buffer.from(`<rss version="2.0"><channel><title>Long show</title>${items.join('')}</channel></rss>`);
}

export default async function (sizes: number[]): Promise<Figure[]> {
  // The target is for one length whatever the corpus; only a trial run with tiny sizes takes a shorter feed.
  const base = Math.max(...sizes) < 200 ? Math.max(...sizes) : TARGET_LENGTH;
  const episodes = count(base, 'episode');
  const [relay, site] = [await spawnRelay(), await startPublisher()];
  const preview = (path: string) => relay.request('POST', '/api/previews', { input: site.url + path });
  const waits: number[] = [];
  const timed = async (length: number) => {
    let text: string | undefined;
    const time = millisecondsOf(async () => (text = await (await preview(`/${length}`)).text()));
    const isDone = () => text !== undefined;
    while (!isDone()) {
      waits.push(await millisecondsOf(() => relay.api('GET', '/api/health')));
      await delay(20);
    }
    if (JSON.parse(text!).feeds?.[0].episodes.length !== length)
      throw new Error(`A wrong preview: ${text!.slice(0, 200)}`);
    return time;
  };
  const times: number[][] = [];
  for (const length of [base, base * 2]) {
    site.files.set(`/${length}`, feedOf(length));
    const runs = [];
    for (let run = 0; run < RUNS; run++) runs.push(await timed(length));
    times.push(runs);
  }
  const [short, long] = times.map((runs) => percentile(runs, 0.5)) as [number, number];
  return [
    { name: `First preview of ${episodes} after a start`, value: times[0]![0]!, unit: 'ms', atMost: 2000 },
    { name: `Preview of ${episodes}`, value: short, unit: 'ms', atMost: 2000 },
    { name: 'Time for twice as many, over that', value: long / short, unit: '×', atMost: 2.5 },
    { name: 'Health during previews, 99th percentile', value: percentile(waits, 0.99), unit: 'ms' },
    ...(await refusal()),
  ];
}

async function refusal(): Promise<Figure[]> {
  const [relay, site] = [await spawnRelay(), await startPublisher()];
  site.files.set('/bomb', Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(2 ** 20)))));
  const preview = (path: string) => relay.request('POST', '/api/previews', { input: site.url + path });
  await preview('/loads-the-readers');
  const before = residentMegabytes(relay.pid());
  const time = await millisecondsOf(async () => {
    const { code } = await (await preview('/bomb')).json();
    if (code !== 'too-large') throw new Error(`The feed was not refused for its size: ${code}`);
  });
  return [
    { name: 'Refusing a feed that inflates to 1 GB', value: time, unit: 'ms' },
    { name: 'Memory added by that refusal', value: residentMegabytes(relay.pid()) - before, unit: 'MB', atMost: 50 },
  ];
}
