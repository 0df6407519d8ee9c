import fc from 'fast-check';
import { expect, test } from 'vitest';
import { transcriptFromFiles } from '../../../server/corpus/stack/transcript-artifact.ts';
import { episodeSchema, type Episode } from '../../../shared/contract/episodes.ts';
import { episodeFromArtifacts } from '../../../shared/corpus/artifacts/episode.ts';

const TYPES = ['Topic', 'Person', 'Entity', 'Organization', 'Insight', 'Quote'];
const name = fc.constantFrom('Ada Byron', 'ada byron', 'ADA  BYRON', 'Acme', 'acmé', 'Speaker 1', 'Maya');
const id = fc.constantFrom('a', 'b', 'c', 'd', 'e', 'f', 'g', 'person:speaker-01', 'person:speaker-02');

const layerWith = (value: fc.Arbitrary<unknown>) => {
  const properties = fc.record({
    name: value,
    label: value,
    text: value,
    kind: fc.constantFrom('person', 'org'),
    role: fc.oneof(fc.constantFrom('host', 'guest', 'mentioned'), value),
    speaker_id: id,
    timestamp_start_ms: fc.oneof(fc.nat(3), value),
    publish_date: value,
  });
  const type = fc.constantFrom('ABOUT', 'MENTIONS', 'SUPPORTED_BY', 'SPOKEN_BY', 'HOSTS');
  return fc.record({
    nodes: fc.uniqueArray(fc.record({ id, type: fc.constantFrom(...TYPES), properties }), {
      selector: (node) => node.id,
      minLength: 5,
    }),
    edges: fc.array(fc.record({ from: id, to: id, type }), { minLength: 20, maxLength: 60 }),
  });
};

/** The order of nodes is a ranking, so it may move a subject up or down, and nothing else. */
function unranked(episode: Episode) {
  const byId = <One extends { id: string }>(all: One[]) => all.toSorted((a, b) => a.id.localeCompare(b.id));
  const { topics, people, organisations, insights } = episode;
  return {
    ...episode,
    topics: byId(topics),
    people: byId(people),
    organisations: byId(organisations),
    insights: byId(insights),
  };
}

test('the merge gives the same graph in any order of nodes and edges, and with edges reversed', () => {
  fc.assert(
    fc.property(layerWith(name), layerWith(name), fc.infiniteStream(fc.nat()), (gi, kg, dice) => {
      const shuffled = <One>(all: One[]) =>
        all
          .map((one) => [dice.next().value as number, one] as const)
          .sort(([a], [b]) => a - b)
          .map(([, one]) => one);
      const [otherGi, otherKg] = [gi, kg].map(({ nodes, edges }) => ({
        nodes: shuffled(nodes),
        edges: shuffled(edges).map((edge) =>
          dice.next().value % 2 ? edge : { ...edge, from: edge.to, to: edge.from },
        ),
      }));
      expect(unranked(episodeFromArtifacts({ gi: otherGi, kg: otherKg }))).toEqual(
        unranked(episodeFromArtifacts({ gi, kg })),
      );
    }),
  );
});

test('any JSON gives a whole episode, whose insights name only its own subjects', () => {
  const anything = fc.jsonValue({ maxDepth: 2 });
  const file = fc.oneof(anything, layerWith(fc.oneof(anything, name)));
  const metadata = fc.oneof(
    anything,
    fc.record({ feed: anything, episode: anything, content: anything, summary: anything }),
  );
  fc.assert(
    fc.property(fc.record({ metadata, gi: file, kg: file }), (files) => {
      const episode = episodeFromArtifacts(files);
      expect(JSON.stringify(episode)).not.toMatch(/undefined|\[object/);
      expect(episodeSchema.parse(JSON.parse(JSON.stringify(episode)))).toEqual(JSON.parse(JSON.stringify(episode)));
      expect(episode.title).not.toBe('');
      const ids = [...episode.topics, ...episode.people, ...episode.organisations].map((subject) => subject.id);
      expect(new Set(ids).size).toBe(ids.length);
      const named = episode.insights.flatMap(({ topicIds, quotes }) => [
        ...topicIds,
        ...quotes.flatMap(({ speakerId }) => speakerId ?? []),
      ]);
      expect(ids).toEqual(expect.arrayContaining(named));
    }),
  );
});

test('a plain transcript loses no word', () => {
  const line = fc.tuple(fc.constantFrom('', 'Ada: ', 'Bo: '), fc.lorem({ maxCount: 4 })).map((parts) => parts.join(''));
  fc.assert(
    fc.property(fc.array(line, { minLength: 1 }), (lines) => {
      const { segments } = transcriptFromFiles({ text: lines.join('\n'), segments: null })!;
      expect(segments.map(({ speaker, text }) => (speaker ? `${speaker}: ${text}` : text))).toEqual(lines);
    }),
  );
});
