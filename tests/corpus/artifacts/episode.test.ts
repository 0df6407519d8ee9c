import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { usdOf } from '../../../server/corpus/stack/remote/costs.ts';
import { transcriptFromFiles, transcriptPathsOf } from '../../../server/corpus/stack/transcript-artifact.ts';
import { episodeFromArtifacts } from '../../../shared/corpus/artifacts/episode.ts';
import { HAS_SAMPLES, samplePath } from '../../support/stack/samples.ts';

const node = (id: string, type: string, properties: object) => ({ id, type, properties });
const edge = (from: string, type: string, to: string) => ({ from, type, to });

describe('an episode from artifacts', () => {
  test('takes open enums, both schema generations and edges in either direction', () => {
    const gi = {
      nodes: [
        node('episode:1', 'Episode', { title: 1984, publish_date: '2026-08-03T12:00:00', duration_ms: 90_000 }),
        node('insight:a', 'Insight', { text: 'Tides pay.', grounded: true, insight_type: 'fact' }),
        node('insight:b', 'Insight', { text: 'Nothing backs this.', grounded: true, insight_type: 'opinion' }),
        node('quote:a', 'Quote', {
          text: 'They pay',
          timestamp_start_ms: 0,
          timestamp_end_ms: 2500,
          speaker_id: 'speaker:ada',
        }),
        node('speaker:ada', 'Speaker', { name: 'Ada Byron' }),
        node('topic:x', 'Topic', { label: 'tidal energy' }),
        node('topic:y', 'Topic', { label: 'Tidal energy is paying for itself in the north.' }),
        node('thing:1', 'Novelty', { label: 'unheard of' }),
      ],
      edges: [
        edge('quote:a', 'SUPPORTED_BY', 'insight:a'),
        edge('insight:a', 'ABOUT', 'topic:x'),
        edge('insight:a', 'ABOUT', 'topic:y'),
        edge('insight:b', 'SUPPORTED_BY', 'quote:gone'),
      ],
    };
    const older = [
      node('e1', 'Entity', { name: 'Ada Byron', kind: 'person', role: 'host' }),
      node('e2', 'Entity', { name: 'Acme', entity_kind: 'organization' }),
    ];
    const newer = [
      node('person:ada-byron', 'Person', { name: 'Ada Byron', role: 'host' }),
      node('org:acme', 'Organization', { name: 'Acme' }),
    ];
    const topic = node('topic:tidal-energy', 'Topic', { label: 'Tidal Energy' });
    const [fromOlder, fromNewer] = [
      { nodes: [gi.nodes[0], topic, ...older], edges: [edge(topic.id, 'MENTIONS', 'episode:1')] },
      { nodes: [gi.nodes[0], topic, ...newer], edges: [edge('episode:1', 'MENTIONS', topic.id)] },
    ].map((kg) => episodeFromArtifacts({ gi, kg }));

    expect(fromOlder).toEqual(fromNewer);
    expect(fromOlder).toMatchObject({
      title: '1984',
      publishedAt: '2026-08-03T12:00:00.000Z',
      durationSeconds: 90,
      topics: [{ id: 'topic:tidal-energy', label: 'Tidal Energy' }],
      people: [{ id: 'person:ada-byron', name: 'Ada Byron', role: 'host' }],
      organisations: [{ id: 'org:acme', name: 'Acme' }],
      insights: [
        {
          grounded: true,
          topicIds: ['topic:tidal-energy'],
          quotes: [{ startSeconds: 0, endSeconds: 2.5, speakerId: 'person:ada-byron' }],
        },
        { grounded: false, quotes: [] },
      ],
    });
  });

  test('a placeholder is never joined with another by its id', () => {
    const idOf = (name: string, id: string, feedId: string) =>
      episodeFromArtifacts(
        { gi: { nodes: [node('person:speaker-01', 'Person', { name })] } },
        { id: `episode:${id}`, feedId },
      ).people[0]!.id;
    for (const name of ['SPEAKER_01', 'Speaker 1', 'Host', ''])
      expect(idOf(name, 'a', 'show:1')).not.toBe(idOf(name, 'b', 'show:1'));
    expect(idOf('Maya', 'a', 'show:1')).toBe(idOf('Maya', 'b', 'show:1'));
    expect(idOf('Maya', 'a', 'show:1')).not.toBe(idOf('Maya', 'b', 'show:2'));
    expect(idOf('Maya Brennan', 'a', 'show:1')).toBe('person:maya-brennan');
  });

  test('show notes ground nothing, and only plain web addresses reach a phone', () => {
    const gi = {
      nodes: [
        node('i', 'Insight', { text: 'A claim', grounded: true }),
        node('q', 'Quote', { text: 'Words', timestamp_start_ms: 0, timestamp_end_ms: 0 }),
      ],
      edges: [edge('i', 'SUPPORTED_BY', 'q')],
    };
    const metadata = {
      episode: { link: 'javascript:alert(1)' },
      content: { media_url: 'https://me:password@shows.invalid/1.mp3' },
      summary: { raw_text: '{"bullets": ["One"]}', bullets: ['One'] },
      earshot: { source: 'show-notes' },
    };
    expect(episodeFromArtifacts({ metadata, gi })).toMatchObject({
      link: null,
      audioUrl: null,
      hasAudio: true,
      summary: { text: null, bullets: ['One'] },
      insights: [{ grounded: false, quotes: [{ startSeconds: null }] }],
    });
  });

  test.skipIf(!HAS_SAMPLES)('real files keep every insight, lose sentence topics and stay under 6 kB', () => {
    const folder = samplePath('production-shaped');
    const names = readdirSync(folder).filter((name) => name.endsWith('.gi.json'));
    expect(names).toHaveLength(9);
    for (const name of names) {
      const [gi, kg] = [name, name.replace('.gi.', '.kg.')].map((file) =>
        JSON.parse(readFileSync(join(folder, file), 'utf8')),
      );
      const episode = episodeFromArtifacts({ gi, kg });
      const labelsOf = (file: any, type: string) =>
        file.nodes.filter((each: any) => each.type === type).map(({ properties }: any) => properties.label);
      expect(episode.insights).toHaveLength(labelsOf(gi, 'Insight').length);
      expect(episode.topics.length).toBeGreaterThanOrEqual(labelsOf(kg, 'Topic').length);
      expect(episode.topics.filter(({ label }) => label.split(' ').length > 8)).toEqual([]);
      expect(gzipSync(JSON.stringify(episode)).length).toBeLessThan(6000);
    }
  });
});

describe('a stored transcript', () => {
  const pathsOf = (transcript_file_path: string) =>
    transcriptPathsOf('feeds/a/run_1/metadata/1.metadata.json', { content: { transcript_file_path } });

  test('lies beside its metadata, and never outside or in a hidden folder', () => {
    expect(pathsOf('transcripts/1. A.I..txt')).toMatchObject({ text: 'feeds/a/run_1/transcripts/1. A.I..txt' });
    expect(pathsOf('transcripts\\1.txt')?.segments[0]).toBe('feeds/a/run_1/transcripts/1.segments.json');
    expect(['../../../.app/users.json', '/etc/notes.txt', 'transcripts/key.pem'].map(pathsOf)).toEqual([
      null,
      null,
      null,
    ]);
  });

  test('takes times from its segments, or speakers from its lines', () => {
    const segments = [{ start: 1.5, end: 3, speaker_label: 'Ada', text: ' Hello ' }, { text: '' }];
    expect(transcriptFromFiles({ text: 'ignored', segments })).toEqual({
      segments: [{ startSeconds: 1.5, endSeconds: 3, speaker: 'Ada', text: 'Hello' }],
    });
    const text = 'Ada: Hello.\r\nNote: this is no speaker.\r\n\r\n[1:02:03] Ada: Later.';
    expect(transcriptFromFiles({ text, segments: null })?.segments.map(Object.values)).toEqual([
      [null, null, 'Ada', 'Hello.'],
      [null, null, null, 'Note: this is no speaker.'],
      [3723, null, 'Ada', 'Later.'],
    ]);
  });
});

test.each([
  [{ total_stage_cost_usd: 0.5, llm_gi_cost_usd: 0.5, diarization_cost_usd: 0.25 }, 0.75],
  [{ total_stage_cost_usd: 0, total_episode_estimated_cost_usd: 0.1 }, 0.1],
  [{ llm_gi_cost_usd: 0.25, llm_kg_cost_usd: 0.25 }, 0.5],
  [{ total_stage_cost_usd: 0, llm_gi_calls: 0 }, 0],
  [{ total_stage_cost_usd: 0, llm_gi_calls: 12 }, null],
  [{ total_stage_cost_usd: null }, null],
])('a run with the metrics %j cost %s', (metrics, usd) => {
  expect(usdOf(metrics)).toBe(usd);
});
