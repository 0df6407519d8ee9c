import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { matchNewEpisodes } from '../../../server/discovery/watches/matching.ts';
import { mentionFinder } from '../../../server/discovery/watches/mention.ts';
import { episodeSaying } from '../../support/episodes.ts';
import { openRelay } from '../../support/in-process.ts';
import { until } from '../../support/loopback.ts';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';
import { spawnRelay, type TestRelay } from '../../support/relay.ts';
import { writeValue } from '../../support/values.ts';

type Client = Pick<TestRelay, 'api' | 'list'>;
const watch = (relay: Client, kind: string, text: string) => relay.api('POST', '/api/watches', { kind, text });
const alerts = async (relay: Client) =>
  (await relay.list('/api/events')).filter(({ type }) => type === 'watch.matched').reverse();
const matched = (relay: Client, text: string, episodes: number) =>
  until(async () => (await relay.list('/api/watches')).find((one) => one.text === text).matches >= episodes);

test('the same words are one watch, and unusable ones are refused', async () => {
  const relay = await openRelay();
  const first = await watch(relay, 'person', ' Zoë  Berg ');
  expect(await watch(relay, 'person', 'zoe berg')).toEqual(first);
  for (const body of [{ text: '?!' }, { text: ' ' }, { text: 'x'.repeat(121) }, { kind: 'show', text: 'x' }]) {
    expect((await relay.request('POST', '/api/watches', body)).status).toBe(400);
  }
  expect(await relay.synced('watches')).toMatchObject([{ text: 'Zoë Berg', matches: 0 }]);
  await relay.api('DELETE', `/api/watches/${first.id}`);
  await relay.api('DELETE', `/api/watches/${first.id}`);
  expect(await relay.list('/api/watches')).toEqual([]);
});

test('a new episode raises one event for each watch that it mentions, with the quote', async () => {
  const [publisher, relay] = [await startPublisher(), await spawnRelay()];
  await relay.runJob(publisher.publish(1));
  await watch(relay, 'topic', 'tidal energy');
  await watch(relay, 'phrase', 'oil');
  await watch(relay, 'topic', 'council meetings');
  await watch(relay, 'person', 'Priya Raman');
  await watch(relay, 'phrase', 'that SURPRISES me');
  const feed = publisher.publish([inventEpisode(1), inventEpisode(2), inventEpisode(3, { lines: null })]);
  await relay.runJob(feed);
  await Promise.all([matched(relay, 'Priya Raman', 1), matched(relay, 'that SURPRISES me', 1)]);
  const expected = [
    {
      title: 'Field Notes mentions council meetings',
      body: expect.stringMatching(
        /^“Small towns adopt soil health .* question\.” \(Tomas Okafor, 0:40\)\n2: Soil health/,
      ),
    },
    { title: 'Field Notes mentions Priya Raman', body: expect.stringMatching(/^Priya Raman explains why/) },
    {
      title: 'Field Notes mentions that SURPRISES me',
      body: expect.stringContaining('“That surprises me.” (Maya Brennan, 0:50)'),
      link: expect.stringMatching(/transcript\?at=50$/),
    },
  ];
  const sorted = async (client: Client) => (await alerts(client)).sort((a, b) => a.title.localeCompare(b.title, 'en'));
  expect(await sorted(relay)).toMatchObject(expected);

  // As after a crash that lost its place: every episode is looked at again.
  await relay.stop();
  const again = await openRelay({ EARSHOT_DATA_DIR: relay.dataDir });
  writeValue(again.relay.db, 'watched-revision', 0);
  await matchNewEpisodes(again.relay);
  expect(await sorted(again)).toMatchObject(expected);
});

test('a watch and a search typed in plain letters find Søren, Łukasz and Straße', async () => {
  const [publisher, relay] = [await startPublisher(), await spawnRelay()];
  const said = { lukasz: 'Ask Łukasz about it.', soren: 'I met Søren there.', strasse: 'The Straße was empty.' };
  for (const typed of Object.keys(said)) await watch(relay, 'phrase', typed);
  const lines = Object.values(said).map((text): [string, string] => ['Bjørn Dahl', text]);
  await relay.runJob(publisher.publish([inventEpisode(1, { lines })]));
  for (const [typed, text] of Object.entries(said)) {
    await matched(relay, typed, 1);
    expect((await alerts(relay)).find(({ title }) => title.endsWith(typed)).body).toContain(`“${text}” (Bjørn Dahl`);
    expect((await relay.api('GET', `/api/search?q=${typed}&speaker=bjorn`)).items[0].text).toContain(text);
  }
});

test('a back catalogue gives five alerts and one more, and the same corpus copied in gives none', async () => {
  const [publisher, relay] = [await startPublisher(), await spawnRelay()];
  await watch(relay, 'topic', 'public funding');
  await relay.runJob(
    publisher.publish(
      Array.from({ length: 9 }, (_, i) => inventEpisode(i + 1, { publishedAt: `2015-01-0${i + 1}T12:00:00Z` })),
    ),
    9,
  );
  await matched(relay, 'public funding', 9);
  expect((await alerts(relay)).map(({ title }) => title)).toEqual([
    ...Array<string>(5).fill('Field Notes mentions public funding'),
    'More episodes mention public funding',
  ]);

  const other = await openRelay();
  await watch(other, 'topic', 'public funding');
  cpSync(join(relay.dataDir, 'corpus'), join(other.dataDir, 'corpus'), { recursive: true });
  await other.api('POST', '/api/mirror');
  await matchNewEpisodes(other.relay);
  expect(await other.list('/api/episodes')).toHaveLength(9);
  expect(await alerts(other)).toEqual([]);
});

test('words from a machine transcript are cited as such', () => {
  const episode = episodeSaying(1, ['Bees sleep.'], { source: 'speech-to-text' });
  const find = mentionFinder(episode, [{ startSeconds: 70, endSeconds: 72, speaker: null, text: 'Wasps wake.' }]);
  expect(['bees', 'wasps'].map((text) => find({ kind: 'phrase', text })?.words)).toEqual([
    '“Bees sleep.” (Maya Brennan, 0:00, machine transcript)',
    '“Wasps wake.” (1:10, machine transcript)',
  ]);
});
