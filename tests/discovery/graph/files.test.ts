import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { readFiles } from '../../../client/features/graph/sources/read-files.ts';
import { HAS_SAMPLES, samplePath } from '../../support/stack/samples.ts';
import { artifactsOf } from './corpus.ts';

const picked = (path: string, content: string | Buffer, inFolder = false) => ({
  path,
  inFolder,
  file: new File([content as BlobPart], basename(path)),
});
const { gi, kg, metadata } = artifactsOf(2);
const [giText, kgText] = [JSON.stringify(gi, null, 2), JSON.stringify(kg, null, 2)];
const clean = await readFiles([picked('a.gi.json', giText), picked('a.kg.json', kgText)]);

test('the two files of an episode make one graph, and its metadata names the show', async () => {
  expect([clean.read, clean.refused, clean.graph.nodes.length]).toEqual([2, [], 1 + 1 + 3 + 1 + 3 + 2]);
  const files = [picked('a.kg.json', kgText), picked('a.metadata.json', JSON.stringify(metadata))];
  expect((await readFiles(files)).graph.nodes[0]).toMatchObject({ kind: 'show', label: 'Café Hour' });
});

test.each<[string, (text: string) => string | Buffer]>([
  ['a byte-order mark and Windows line ends', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
])('renamed files with %s read like clean ones', async (_, save) => {
  expect(await readFiles([picked('one (1).json', save(giText)), picked('two.txt', save(kgText))])).toEqual(clean);
});

test('each bad file is named with its cause, and the rest load', async () => {
  const { graph, refused } = await readFiles([
    picked('a.gi.json', giText),
    picked('a.kg.json', kgText),
    picked('b.gi.json', giText.slice(0, 99)),
    picked('c.gi.json', ''),
    picked('d.kg.json', '<html>Not found</html>'),
    picked('e.json', '{"name": "package"}'),
    picked('f.json', '{"nodes": [1, null]}'),
    picked('g.json', '{"generator": "earshot", "schema_version": 99}'),
  ]);
  expect(graph).toEqual(clean.graph);
  expect(refused.map(({ path, cause }) => `${path} ${cause}`)).toEqual(
    [/^b.*cut short/, /^c.*empty/, /^d.*not JSON/, /^e.*no list of nodes/, /^f.*None of its nodes/, /^g.*newer/].map(
      (cause) => expect.stringMatching(cause),
    ),
  );
});

test('what else lies in a folder is passed over without complaint', async () => {
  const others = ['c/a.txt', 'c/a.segments.json', 'c/._a.gi.json', 'c/.DS_Store'].map((path) =>
    picked(path, '?', true),
  );
  expect(
    await readFiles([...others, picked('c/a/gi.json', giText, true), picked('c/a/KG.json', kgText, true)]),
  ).toEqual(clean);
});

test.skipIf(!HAS_SAMPLES)("podcast_scraper's own files load with every insight", async () => {
  const samples = samplePath('production-shaped');
  const names = readdirSync(samples).filter((name) => name.endsWith('.json'));
  const texts = names.map((name) => readFileSync(join(samples, name), 'utf8'));
  const { graph, refused } = await readFiles(names.map((name, index) => picked(name, texts[index]!)));
  const insights = texts.flatMap((text) => JSON.parse(text).nodes).filter(({ type }) => type === 'Insight');
  expect(refused).toEqual([]);
  expect(graph.nodes.filter(({ kind }) => kind === 'episode')).toHaveLength(names.length / 2);
  expect(graph.nodes.filter(({ kind }) => kind === 'insight')).toHaveLength(insights.length);
});
