import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import addFormats from 'ajv-formats';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { describe, expect, test } from 'vitest';
import { stackOf } from '../../../server/corpus/stack/current.ts';
import { stackFeedIdOf } from '../../../server/corpus/stack/feed-id.ts';
import { temporaryFolder } from '../../support/clean-up.ts';
import { openRelay } from '../../support/in-process.ts';
import { inventEpisode, startPublisher } from '../../support/publisher.ts';
import { HAS_SAMPLES, samplePath } from '../../support/stack/samples.ts';
import { corpusFiles, readJson, transcriptPath } from './corpus-files.ts';

/** Episodes that stretch the formats: no date, no times, no transcript, emoji, and a title that is no file name. */
async function writtenCorpus() {
  const [relay, publisher] = await Promise.all([openRelay(), startPublisher()]);
  const lines = inventEpisode(2).lines!;
  const feed = publisher.publish([
    inventEpisode(1, { title: `../../<b>:*?"| ${'語'.repeat(300)}`, publishedAt: 'unknown' }),
    inventEpisode(2, { lines: [['Maya Brennan', 'Hello 🐝🐝 everyone.'], ...lines] }),
    inventEpisode(3, { lines: null }),
    inventEpisode(4),
  ]);
  publisher.files.set(transcriptPath(4), lines.map((line) => line.join(': ')).join('\n\n'));
  expect(await relay.runJob(feed)).toMatchObject({ state: 'succeeded', added: 4 });
  return relay;
}

describe('the corpus that a job writes', () => {
  test("is in podcast_scraper's layout, with every quote at its offsets, and reads the same when copied", async () => {
    const { dataDir, list, api } = await writtenCorpus();
    for (const file of corpusFiles(dataDir)) {
      expect(relative(join(dataDir, 'corpus'), file)).toMatch(
        /^feeds\/rss_127\.0\.0\.1_\d+_[0-9a-f]{8}\/run_\d{8}-\d{6}_earshot\/(metadata|transcripts)\/[^/]+$/,
      );
    }
    const quoted = corpusFiles(dataDir, '.gi.json').map((file) => {
      const quotes = readJson(file).nodes.filter(({ type }: any) => type === 'Quote');
      for (const { text, char_start, char_end, transcript_ref } of quotes.map(({ properties }: any) => properties)) {
        const codePoints = Array.from(readFileSync(join(dirname(file), '..', transcript_ref), 'utf8'));
        expect(codePoints.slice(char_start, char_end).join('')).toBe(text);
      }
      return quotes.length > 0;
    });
    expect(quoted).toEqual([true, false, true, true]);

    const episodes = await list('/api/episodes');
    const byGuid = (guid: string) => api('GET', `/api/episodes/${episodes.find((each) => each.guid === guid).id}`);
    expect(await byGuid('episode-1')).toMatchObject({ publishedAt: null });
    expect((await byGuid('episode-4')).insights[0].quotes[0]).toMatchObject({ startSeconds: null });

    const elsewhere = temporaryFolder();
    cpSync(join(dataDir, 'corpus'), join(elsewhere, 'corpus'), { recursive: true });
    const other = await openRelay({ EARSHOT_DATA_DIR: elsewhere });
    await other.api('POST', '/api/mirror');
    const original = await byGuid('episode-2');
    expect(await other.api('GET', `/api/episodes/${original.id}`)).toEqual({
      ...original,
      addedAt: expect.any(String),
    });
  });

  test.skipIf(!HAS_SAMPLES)("is valid under podcast_scraper 2.7's schemas", async () => {
    const { dataDir } = await writtenCorpus();
    for (const layer of ['gi', 'kg']) {
      const ajv = addFormats(new Ajv2020({ strict: false }));
      const validate = ajv.compile(readJson(samplePath('schemas/v2.7-dev', `${layer}.schema.json`)));
      const faults = corpusFiles(dataDir, `.${layer}.json`).map((file) => validate(readJson(file)) || validate.errors);
      expect(faults).toEqual([true, true, true, true]);
    }
  });
});

describe('a corpus that podcast_scraper wrote', () => {
  test('shows the newest run of each episode, is not done again by a job, and loses every run on removal', async () => {
    const [{ relay, dataDir, api, list, runJob }, publisher] = await Promise.all([openRelay(), startPublisher()]);
    const url = publisher.publish(2);
    const write = (path: string, content: string | Buffer) => {
      mkdirSync(dirname(join(dataDir, 'corpus', path)), { recursive: true });
      writeFileSync(join(dataDir, 'corpus', path), content);
    };
    const take = (run: string, title: string, time: string, encoding: BufferEncoding) => {
      const metadata = {
        feed: { feed_id: stackFeedIdOf(url), title: 'Field Notes', url },
        episode: { episode_id: 'episode-1', title },
        content: { transcript_file_path: 'transcripts/0001 - One.txt' },
        processing: { processing_timestamp: time },
      };
      write(
        `feeds/a/${run}/metadata/0001 - One.metadata.json`,
        Buffer.from(`\ufeff${JSON.stringify(metadata)}`, encoding),
      );
      write(`feeds/a/${run}/transcripts/0001 - One.txt`, `${title} words.`);
    };
    // In 2.7 a run's name begins with a random id, so the newest need not sort last.
    take('run_0a', 'Newer', '2026-03-02T10:00:00.123456', 'utf16le');
    take('run_ff', 'Older', '2026-03-01T10:00:00.123456', 'utf8');
    write('feeds/a/run_0a/metadata/._0001 - One.metadata.json', '\0\x05\x16\x07');
    write('feeds/a/run_0a/metadata/cut short.metadata.json', '{"feed": {"fee');
    await api('POST', '/api/mirror');

    const episodes = await list('/api/episodes');
    expect(episodes).toMatchObject([{ title: 'Newer' }]);
    expect((await api('GET', `/api/episodes/${episodes[0].id}/transcript`)).segments).toMatchObject([
      { text: 'Newer words.' },
    ]);
    expect(await runJob(url)).toMatchObject({ added: 1, episodes: [{ title: expect.stringMatching(/^2: /) }] });

    const stack = stackOf(relay);
    await stack.removeEpisodes((await stack.listEpisodes()).entries);
    expect(corpusFiles(dataDir).map((file) => file.split('/').at(-1))).toEqual([
      '._0001 - One.metadata.json',
      'cut short.metadata.json',
    ]);
  });

  test.skipIf(!HAS_SAMPLES)('opens as it is, with insights and transcripts', async () => {
    const dataDir = temporaryFolder();
    cpSync(samplePath('corpus'), join(dataDir, 'corpus'), { recursive: true });
    const { api, list } = await openRelay({ EARSHOT_DATA_DIR: dataDir });
    await api('POST', '/api/mirror');
    const episodes = await list('/api/episodes');
    expect(episodes).toHaveLength(corpusFiles(dataDir, '.metadata.json').length);
    for (const { id } of episodes) {
      expect((await api('GET', `/api/episodes/${id}`)).insights).not.toEqual([]);
      expect((await api('GET', `/api/episodes/${id}/transcript`)).segments).not.toEqual([]);
    }
  });
});
