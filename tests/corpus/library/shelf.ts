// A small corpus whose every topic, quote and moment a test can name, with a publisher for its audio and covers.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { dirname, join } from 'node:path';
import { episodeIdFor, showIdOf } from '../../../server/corpus/mirror/ids.ts';
import { stackFeedIdOf } from '../../../server/corpus/stack/feed-id.ts';
import { slugOf } from '../../../shared/corpus/ids.ts';
import type { Received } from '../../support/loopback.ts';
import { startPublisher } from '../../support/publisher.ts';
import type { TestRelay } from '../../support/relay.ts';

export const COVER = readFileSync(new URL('../../../public/icon-512.png', import.meta.url));
export const hoursAgo = (hours: number) => new Date(Date.now() - hours * 3_600_000).toISOString();

/** Half an hour of silence, as a WAV file. */
export const RECORDING = (() => {
  const rate = 4000;
  const file = Buffer.alloc(44 + rate * 1800, 128);
  file.write('RIFF....WAVEfmt ', 0);
  file.write('data', 36);
  const words = { 4: file.length - 8, 16: 16, 20: 0x1_0001, 24: rate, 28: rate, 32: 0x8_0001, 40: file.length - 44 };
  for (const [offset, value] of Object.entries(words)) file.writeUInt32LE(value, Number(offset));
  return file;
})();

export function sendRecording({ headers }: Received, response: ServerResponse) {
  const [, from, to] = /bytes=(\d+)-(\d*)/.exec(headers.range ?? '') ?? [];
  const [first, last] = [Number(from ?? 0), Number(to || RECORDING.length - 1)];
  if (first >= RECORDING.length)
    return response.writeHead(416, { 'content-range': `bytes */${RECORDING.length}` }).end();
  response.writeHead(from ? 206 : 200, {
    'content-type': 'audio/wav',
    'accept-ranges': 'bytes',
    'content-length': last - first + 1,
    ...(from && { 'content-range': `bytes ${first}-${last}/${RECORDING.length}` }),
  });
  return response.end(RECORDING.subarray(first, last + 1));
}

export interface Shelved {
  title: string;
  show?: string;
  publishedAt?: string | null;
  topics?: string[];
  guest?: string;
  /** What the guest says at 20:00, and the episode's one insight rests on. */
  quote?: string;
  /** How many lines the transcript has, ten seconds each. The quote is line 120. */
  lines?: number;
  untimed?: boolean;
  fromNotes?: boolean;
  isPrivate?: boolean;
  audioPath?: string;
}

function filesOf(shelved: Shelved, feedUrl: string, origin: string) {
  const { title, show = 'Field Notes', topics = ['tidal energy'], guest = 'Nora Lindqvist', fromNotes } = shelved;
  const { quote = `Nobody budgets for upkeep in ${title}.`, publishedAt = '2019-06-01T12:00:00Z' } = shelved;
  const name = slugOf(title);
  const segments = Array.from({ length: shelved.lines ?? 130 }, (_, line) => ({
    start: line * 10,
    end: line * 10 + 10,
    speaker: line % 8 < 4 ? guest : 'Maya Brennan',
    text: line === 120 ? quote : `This is line ${line} of the talk${line % 500 === 7 ? ', over at the café' : ''}.`,
  }));
  const node = (type: string, id: string, properties: object) => ({ id, type, properties });
  const nodes = [
    ...topics.map((label) => node('Topic', `topic:${slugOf(label)}`, { label })),
    node('Person', 'person:guest', { name: guest, role: 'guest' }),
    node('Person', 'person:maya', { name: 'Maya Brennan', role: 'host' }),
    node('Organization', 'org:trust', { name: 'Harbour Trust' }),
  ];
  const times = shelved.untimed ? {} : { timestamp_start_ms: 1_200_000, timestamp_end_ms: 1_210_000 };
  const gi = {
    nodes: [
      ...nodes,
      { ...node('Insight', 'insight:1', { text: `Harbour Trust finds ${topics[0]} costly.` }), confidence: 0.82 },
      ...(fromNotes ? [] : [node('Quote', 'quote:1', { text: quote, speaker_id: 'person:guest', ...times })]),
    ],
    edges: [
      { type: 'SUPPORTED_BY', from: 'insight:1', to: 'quote:1' },
      { type: 'ABOUT', from: 'insight:1', to: nodes[0]!.id },
    ],
  };
  const metadata = {
    feed: { feed_id: stackFeedIdOf(feedUrl), title: show, url: feedUrl, image_url: `${origin}/${slugOf(show)}.png` },
    episode: { episode_id: name, guid: name, title, published_date: publishedAt, duration_seconds: 1800 },
    content: {
      transcript_file_path: `transcripts/${name}.txt`,
      media_url: origin + (shelved.audioPath ?? '/talk.wav'),
    },
    summary: { raw_text: `A talk about ${topics.join(' and ')}.`, bullets: [] },
    earshot: { source: fromNotes ? 'show-notes' : 'transcript', private: shelved.isPrivate },
  };
  return {
    [`transcripts/${name}.txt`]: segments.map(({ text }) => text).join(' '),
    ...(!shelved.untimed && { [`transcripts/${name}.segments.json`]: JSON.stringify(segments) }),
    [`metadata/${name}.gi.json`]: JSON.stringify(gi),
    [`metadata/${name}.kg.json`]: JSON.stringify({ nodes, edges: [] }),
    [`metadata/${name}.metadata.json`]: JSON.stringify(metadata),
  };
}

export async function openShelf(relay: Pick<TestRelay, 'dataDir' | 'api'>) {
  const publisher = await startPublisher();
  publisher.files.set('/talk.wav', sendRecording).set('/field-notes.png', COVER);
  const feedUrlOf = (show = 'Field Notes') => `${publisher.url}/${slugOf(show)}/feed.xml`;
  const folderOf = (show = 'Field Notes') => join(relay.dataDir, 'corpus', 'feeds', slugOf(show));

  /** Puts episodes in the relay's corpus, and returns their ids once it has them. */
  const add = async (...episodes: Shelved[]) => {
    for (const episode of episodes) {
      for (const [path, content] of Object.entries(filesOf(episode, feedUrlOf(episode.show), publisher.url))) {
        const file = join(folderOf(episode.show), 'run_20260101-000000', path);
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(file, content);
      }
    }
    await relay.api('POST', '/api/mirror');
    return episodes.map(({ show, title }) => episodeIdFor(stackFeedIdOf(feedUrlOf(show)), slugOf(title)));
  };
  const removeShow = async (show: string) => {
    rmSync(folderOf(show), { recursive: true });
    await relay.api('POST', '/api/mirror');
  };
  return { publisher, add, removeShow, showId: (show?: string) => showIdOf(stackFeedIdOf(feedUrlOf(show))) };
}
