// A small corpus with every oddity that the artifact readers have a rule for. Adding to it changes what they give, so
// do that only while raising READER_VERSION.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const node = (id: string, type: string, properties: object, more = {}) => ({ id, type, properties, ...more });
const edge = (from: string, type: string, to: string) => ({ from, type, to });
const quote = (id: string, text: string, start: number, end: number, more = {}) =>
  node(id, 'Quote', { text, timestamp_start_ms: start, timestamp_end_ms: end, ...more });

const FEED = {
  feed_id: 'sha256:harbour',
  title: ' Harbour Hours ',
  url: 'https://shows.invalid/harbour.xml',
  description: '<p>Boats &amp; <b>tides</b>.</p>',
  image_url: 'https://shows.invalid/harbour.png',
  language: 'en',
};

const EPISODES: Record<string, { metadata: unknown; gi?: unknown; kg?: unknown }> = {
  full: {
    metadata: {
      feed: FEED,
      episode: {
        episode_id: 'full',
        guid: 'guid-full',
        title: 'Tides and ferries',
        published_date: '2026-03-04T05:06:07+02:00',
        duration_seconds: '1800',
        link: 'https://shows.invalid/full',
      },
      content: {
        media_url: 'https://shows.invalid/full.mp3',
        transcript_file_path: 'transcripts/full.txt',
        transcript_source: 'whisper_transcription',
        speakers: [{ name: 'Maya Brennan', role: 'host' }],
        detected_guests: ['Søren Łukasz'],
      },
      summary: { raw_text: 'Ferries follow the tide.', bullets: ['One', 'One', ' Two ', 3] },
    },
    gi: {
      nodes: [
        node('insight:1', 'Insight', { text: 'Tides set the timetable.' }, { confidence: 0.876 }),
        node('insight:2', 'insight', { text: 'Nothing backs this.', grounded: true, confidence: 7 }),
        node('insight:3', 'Insight', { text: 'Its writer doubts it.', grounded: false }),
        node('insight:4', 'Insight', { text: ' ' }),
        quote('quote:1', 'We sail at high water.', 61_500, 64_250, { speaker_id: 'person:speaker-01' }),
        quote('quote:2', 'Always.', 0, 0, { speaker_id: 'Skipper' }),
        quote('quote:3', 'It ends before it starts.', 9000, 8000),
        node('person:speaker-01', 'Person', { name: 'Maya Brennan' }),
        node('person:speaker-02', 'Speaker', { name: 'Ada' }),
        node('person:speaker-03', 'Person', { name: 'SPEAKER_03' }),
        node('topic:a', 'Topic', { label: 'tidal energy' }),
        node('topic:b', 'Topic', { label: 'The ferries wait for the tide to turn.' }),
        node('mood:1', 'Mood', { label: 'calm' }),
      ],
      edges: [
        edge('insight:1', 'SUPPORTED_BY', 'quote:1'),
        edge('quote:2', 'SUPPORTED_BY', 'insight:1'),
        edge('insight:3', 'SUPPORTED_BY', 'quote:3'),
        edge('quote:3', 'SPOKEN_BY', 'person:speaker-03'),
        edge('insight:1', 'ABOUT', 'topic:a'),
        edge('insight:1', 'ABOUT', 'topic:b'),
        edge('insight:2', 'MENTIONS', 'topic:gone'),
      ],
    },
    kg: {
      nodes: [
        node('episode:full', 'Episode', { title: 'Another title' }),
        node('topic:1', 'Topic', { label: 'Tidal Energy' }),
        node('topic:2', 'Topic', { name: 'Straße & café' }),
        node('topic:3', 'Topic', { label: '潮汐' }),
        node('entity:person:1', 'Entity', { name: 'Nora Lindqvist' }),
        node('entity:2', 'Entity', { name: 'Søren Łukasz', entity_kind: 'person' }),
        node('person:3', 'Person', { name: 'Tomas Okafor' }),
        node('entity:4', 'Entity', { name: 'Harbour Trust', kind: 'org' }),
        node('org:5', 'Organization', { label: 'Ferry Works, Ltd.' }),
      ],
      edges: [edge('person:3', 'GUESTS_ON', 'episode:full')],
    },
  },
  notes: {
    metadata: {
      feed: FEED,
      episode: { episode_id: 'notes', title: 1984, published_date: '2026-01-02 03:04', link: 'javascript:void(0)' },
      content: { media_url: 'https://user:word@shows.invalid/notes.mp3', transcript_file_path: 'transcripts/n.txt' },
      summary: { raw_text: '{"bullets": ["Kept"]}', bullets: ['Kept'] },
      earshot: { source: 'show-notes', notice: 'Its transcript could not be fetched.' },
    },
    gi: {
      nodes: [node('insight:1', 'Insight', { text: 'From the notes.' }), quote('quote:1', 'From the notes.', 0, 0)],
      edges: [edge('insight:1', 'SUPPORTED_BY', 'quote:1')],
    },
  },
  private: {
    metadata: {
      feed: { feed_id: 'sha256:members', url: 'https://shows.invalid/members.xml?token=0123456789abcdef0123' },
      episode: { guid: 'private', published_date: '1970-01-01T00:00:00Z', link: 'https://shows.invalid/private' },
      summary: 'Only text.',
    },
    gi: ['not a layer'],
    kg: {
      nodes: [
        node('episode:private', 'Episode', {
          title: 'From the graph',
          duration_ms: 90_400,
          audio_url: 'https://shows.invalid/private.mp3',
        }),
      ],
    },
  },
};

export function writeReaderInput(corpus: string) {
  const folder = join(corpus, 'feeds/all/run_1/metadata');
  mkdirSync(folder, { recursive: true });
  for (const [name, files] of Object.entries(EPISODES))
    for (const [kind, content] of Object.entries(files))
      writeFileSync(join(folder, `${name}.${kind}.json`), JSON.stringify(content));
}
