import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyse } from '../../../server/understanding/analysis/analyse.ts';
import { materialOf } from '../../../server/understanding/analysis/material.ts';
import { groundModelFindings } from '../../../server/understanding/analysis/model/grounding.ts';
import { Speech } from '../../../server/understanding/analysis/text/speech.ts';
import { episodeOf, feedOf, heardOf, pointedAt, quoted, understood, vttOf } from './understood.ts';

const textOf = ({ segments }: { segments: { text: string }[] }) => segments.map(({ text }) => text).join(' ');
const respelt = async (title: string, ...lines: string[]) =>
  textOf(await understood({ title }, { heard: heardOf(lines) }));

test.each([
  ['Pipelines with Dagster', "We run Dexter's scheduler.", "We run Dagster's scheduler."],
  ['Stolypin', 'Then Stolly pin took over, and Stoleipin won.', 'Then Stolypin took over, and Stolypin won.'],
  ['A talk with Ritchie Vink', 'I asked Richie Vink.', 'I asked Ritchie Vink.'],
  ['Pydantic tips', 'We use pie dantic a lot.', 'We use Pydantic a lot.'],
  ['Inside FastAPI', 'It is built on fast API.', 'It is built on FastAPI.'],
  ['With Giovanni Barillari', 'We have Gino Vani Berelary here.', 'We have Giovanni Barillari here.'],
])('under the title "%s", "%s" is corrected', async (title, heard, right) => {
  expect(await respelt(title, heard)).toBe(right);
});

test.each([
  ['With Michael Kennedy', 'I met Michelle Kennedy, and Michelle left.'],
  ['With Michael Kennedy', 'I met Mike Kennedy.'],
  ['With Daniel Okafor', 'I met Daniela Okafor.'],
  ['Michael Jordan', 'I met Michael Gordon.'],
  ['Iran and Australia', 'We flew from Iraq to Austria.'],
  ['Slovakia', 'We flew to Slovenia.'],
  ['Martov', 'This is what Markov proved.'],
  ['Lenin', 'The linen was a gift from John Lennon, as Lennon said.'],
  ['Pipelines with Dagster', 'We heard Dexter Gordon, and Dexter played well.'],
  ['Pydantic tips', 'That is a pedantic point.'],
  ['The Menshevik', 'The Mensheviks left.'],
  ['Safety on PyPI', 'It runs on PyPy.'],
  ['With Mark Wilby', 'I think Mark will be here.'],
  ['With Mark Reade', 'Then Mark read it.'],
])('under the title "%s", "%s" is left alone', async (title, heard) => {
  expect(await respelt(title, heard)).toBe(heard);
});

test("spellings come from the notes, the feed and the show's other episodes, and the notes win", async () => {
  const heard = heardOf(['I am Maia Brennan.', 'We ask Sergei Witt about Plekanov and Kerenski.']);
  const given = {
    feed: { people: [{ name: 'Maya Brennan', role: 'host' }] },
    spellings: ['Plekhanov', 'Sergei Witt', 'Kerensky'],
  };
  const episode = { description: '<p>The rise of Sergei Witte.</p>' };
  expect(textOf(await understood(episode, { ...given, heard }))).toBe(
    'I am Maya Brennan. We ask Sergei Witte about Plekhanov and Kerensky.',
  );
  const transcript = vttOf(heard.map(({ text }) => text));
  expect(textOf(await understood(episode, { ...given, transcript }))).toBe(textOf({ segments: heard }));
});

test('a name that nobody wrote takes its commonest spelling', async () => {
  expect(await respelt('Ministers', 'So Goremikin left.', 'Then Goremykin came, and Goremykin stayed.')).toBe(
    'So Goremykin left. Then Goremykin came, and Goremykin stayed.',
  );
});

test('outside English, only a whole name that sounds the same is corrected', async () => {
  const talk = (name: string) =>
    `Wir haben mit ${name} über die Werke von Schillers Freunden gesprochen, und das war nicht so einfach für uns.`;
  expect(await respelt('Schiller, mit Philipp Meyer', talk('Filip Meyer'))).toBe(talk('Philipp Meyer'));
});

test('a name that was heard once and is written nowhere is not listed, whoever finds it', async () => {
  const lines = ['We read Peter Wilson on the Zorblat tax at Quenby Labs.', 'Maria Jones agrees, or so Jones says.'];
  const namesIn = async (given: object) => (await understood({}, given)).people.map(({ name }) => name).sort();
  expect(await namesIn({ transcript: vttOf(lines) })).toEqual(['Maria Jones', 'Peter Wilson']);
  expect(await namesIn({ heard: heardOf(lines) })).toEqual(['Maria Jones']);
  expect(await namesIn({ heard: heardOf(lines), spellings: ['Peter Wilson'] })).toHaveLength(2);

  const input = { feed: feedOf(), episode: episodeOf(), context: { boilerplate: [], routine: [], names: [] } };
  const material = materialOf(input, new Speech(heardOf(lines)), 'speech-to-text');
  const claimed = {
    summary: '',
    bullets: [],
    topics: ['Zorblat tax', 'taxation'],
    people: [{ name: 'Peter Wilson', role: 'mentioned' as const }],
    organisations: ['Quenby Labs'],
    insights: [],
  };
  expect(groundModelFindings(claimed, material, analyse(material))).toMatchObject({
    topics: [{ label: 'taxation' }],
    people: [{ name: 'Maria Jones' }],
    organisations: [],
  });
});

test('whatever is heard, corrections keep times and punctuation, and quotes stand in the corrected words', async () => {
  const piece = fc.oneof(
    {
      weight: 6,
      arbitrary: fc.constantFrom(
        'Stolly pin',
        "Stoleipin's",
        'Richie Vink',
        'reformed the farms because',
        'peasants need land.',
        'İß',
        '猫,',
      ),
    },
    fc.string({ unit: 'grapheme', maxLength: 3 }).map((text) => `(${text.replace(/\s/g, '')})`),
  );
  const line = fc.array(piece, { minLength: 1, maxLength: 8 }).map((pieces) => pieces.join(' '));
  const marksOf = (text: string) => text.replace(/[a-z ]/gi, '');
  await fc.assert(
    fc.asyncProperty(fc.array(line, { minLength: 1, maxLength: 6 }), async (lines) => {
      const heard = heardOf(lines);
      const result = await understood({ title: 'Stolypin, with Ritchie Vink' }, { heard });
      expect(result.segments.map((one) => ({ ...one, text: marksOf(one.text) }))).toEqual(
        heard.map((one) => ({ ...one, text: marksOf(one.text) })),
      );
      expect(pointedAt(result)).toEqual(quoted(result));
    }),
    { numRuns: 60 },
  );
});
