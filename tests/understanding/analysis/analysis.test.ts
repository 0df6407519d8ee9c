import { describe, expect, test } from 'vitest';
import type { Understanding } from '../../../server/understanding/analysis/understanding.ts';
import { startPublisher } from '../../support/publisher.ts';
import { episodeOf, pointedAt, quoted, understood, vttOf } from './understood.ts';

const NOTES = `<p>This week we talk to Ingrid Solberg, an engineer at Fjordvarme, about heat pumps in cold climates.
  She explains why old radiators are rarely a problem.</p><p>Subscribe at example.com for more.</p>
  <h3>Sponsors</h3><ul><li><a href="https://example.com">Snoozewell</a></li></ul>`;
const TALK = [
  'Maya: Hello, and welcome back to Field Notes. Today my guest is Ingrid Solburg.',
  'This episode is sponsored by Snoozewell.',
  'A good mattress is the most important purchase because people spend a third of life in bed.',
  'Snoozewell mattresses arrive in a box, and Snoozewell gives you a hundred nights.',
  'Do heat pumps really work in winter?',
  'Ingrid: So, um, heat pumps work well in cold climates because',
  'even freezing air holds a lot of usable heat.',
  'It is the most important thing because they never do that with those.',
  'The biggest mistake with heat pumps is buying a unit that is too large for the house.',
  'Which is why the the biggest of the, you know, heat pumps in the.',
  'Good insulation matters more than the brand, according to the Norwegian Energy Agency.',
  'Old radiators usually work with heat pumps if the water runs cooler for longer.',
  'Maya: Yeah, wow, okay.',
  'Ingrid: Norway installs more heat pumps per person than any other country in Europe.',
  'The Norwegian Energy Agency pays a grant, and Carl Munters would have approved.',
  'Maya: Thanks for listening, and please subscribe because reviews are important for the show.',
];
const roles = ({ people }: Understanding) => people.map(({ name, role }) => `${name}: ${role}`);
const labels = ({ topics }: Understanding) => topics.map(({ label }) => label);

describe('an interview', () => {
  const interview = () =>
    understood(
      { title: '#12: Heat Pumps in the Cold', description: NOTES },
      { feed: { author: 'Maya Brennan (@maya)' }, transcript: vttOf(TALK) },
    );

  test('gives its whole statements, and no greeting, advertisement, fragment or dangling pronoun', async () => {
    const result = await interview();
    const texts = result.insights.map(({ text }) => text);
    expect(texts).toEqual(
      expect.arrayContaining([
        'Heat pumps work well in cold climates because even freezing air holds a lot of usable heat.',
        TALK[8],
        TALK[10],
        TALK[11],
        TALK[13]!.slice('Ingrid: '.length),
      ]),
    );
    expect(texts.join(' ')).not.toMatch(/mattress|welcome|subscribe|It is the most|Which is why/i);
    expect(pointedAt(result)).toEqual(quoted(result));
    expect(result.insights.find(({ text }) => text.includes('freezing'))).toMatchObject({
      grounded: true,
      topicIds: expect.arrayContaining(['topic:heat-pump']),
      quotes: [{ startSeconds: 50, endSeconds: 70, speaker: 'Ingrid Solberg' }],
    });
  });

  test('names its subject, people and organisations, and not its sponsor', async () => {
    const result = await interview();
    expect(result.topics[0]).toEqual({ id: 'topic:heat-pump', label: 'heat pumps' });
    expect(labels(result).join()).not.toMatch(/snoozewell|mattress|ingrid|field notes/i);
    expect(roles(result).slice(0, 2)).toEqual(['Ingrid Solberg: guest', 'Maya Brennan: host']);
    expect(roles(result).join()).not.toContain('Solburg');
    expect(result.organisations.map(({ name }) => name).sort()).toEqual(['Fjordvarme', 'Norwegian Energy Agency']);
    expect(result.summary.text).toMatch(/^This week we talk to Ingrid Solberg.* rarely a problem\.$/);
  });
});

test('an hour with no punctuation still gives five quotes', async () => {
  const subjects = ['clay', 'compost', 'barley', 'drainage', 'hedges', 'nitrogen', 'worms', 'frost', 'clover', 'mulch'];
  const lines = Array.from(
    { length: 200 },
    (_, i) =>
      `the ${subjects[i % 10]} on field ${i} changes how ${subjects[(i * 7 + 3) % 9]} behaves in year ${i + 300}`,
  );
  const result = await understood({}, { transcript: vttOf(lines) });
  expect(result.insights.length).toBeGreaterThanOrEqual(5);
  expect(pointedAt(result)).toEqual(quoted(result));
});

test.each([
  ['a title', { title: 'Night trains, with Elena Marchetti' }, ['Elena Marchetti: guest']],
  [
    'a rare name that the notes bear out',
    { title: 'Oyelaran Adewumi: Seed banks', description: 'Oyelaran keeps seeds.' },
    ['Oyelaran Adewumi: guest'],
  ],
  [
    'a list of guests',
    { description: '<p>On tides.</p><h3>Guests</h3><ul><li>Priya Raman</li><li>Tuomas Kivelä</li></ul>' },
    ['Priya Raman: guest', 'Tuomas Kivelä: guest'],
  ],
  [
    'one who is talked about',
    { description: 'We talk to Nora Lindqvist about Rachel Carson.' },
    ['Nora Lindqvist: guest', 'Rachel Carson: mentioned'],
  ],
  [
    'tags',
    {
      people: [
        { name: 'Jo Park', role: 'guest' },
        { name: 'Al Cut', role: 'editor' },
        { name: 'Sam Oak', role: null },
      ],
    },
    ['Jo Park: guest', 'Sam Oak: host'],
  ],
  ['a title in capitals that names nobody', { title: 'Building Better Compost Heaps - Rose Garden Special' }, []],
  [
    'namesakes',
    { description: 'We talk to Daniel Okafor and Daniela Okafor.' },
    ['Daniel Okafor: guest', 'Daniela Okafor: guest'],
  ],
])('people from %s', async (_, episode, expected) => expect(roles(await understood(episode))).toEqual(expected));

test('a crowd is cut to 25 people, with the guest first', async () => {
  const names = ['Anna', 'Brian', 'Carla', 'David', 'Elena', 'Felix'].flatMap((given) =>
    ['Okafor', 'Lindqvist', 'Marchetti', 'Whitfield', 'Novak'].map((family) => `${given} ${family}`),
  );
  const result = await understood({
    description: `<p>Winners: ${names.join('; ')}.</p><p>We talk to Priya Raman.</p>`,
  });
  expect(result.people).toHaveLength(25);
  expect(roles(result)[0]).toBe('Priya Raman: guest');
});

test("a show's other episodes tell its boilerplate and how it spells a name", async () => {
  const routine = '<p>Our little programme comes from a shed beside the famous Windermere steam railway.</p>';
  const episodes = [1, 2, 3].map((number) =>
    episodeOf({ description: `${routine}<p>Part ${number} with Jodie Marchetti.</p>` }),
  );
  const description = `${routine}<p>We talk to Jody Marchetti about why seed libraries lend seeds and never ask for them back.</p>`;
  const result = await understood(
    { title: 'Seed Libraries', description },
    { feed: { episodes: [...episodes, ...Array.from({ length: 6 }, () => episodeOf())] } },
  );
  expect(result.summary.text).toMatch(/^We talk to Jody/);
  expect(result.people).toEqual([{ id: 'person:jodie-marchetti', name: 'Jodie Marchetti', role: 'guest' }]);
  expect(result.topics[0]?.id).toBe('topic:seed-library');
  expect(labels(result).join()).not.toMatch(/railway|windermere/i);
});

test("a news show's items are its bullets and its first topics", async () => {
  const description = [
    'Sam #1: Tidal turbines reach Orkney',
    'Jo #2: Perovskite cells last longer',
    'Sam #3: Sodium batteries get cheaper',
  ]
    .map((item) => `<p><b>${item}</b></p><ul><li>A link</li></ul>`)
    .join('');
  const result = await understood({ title: 'Whoops', description });
  expect(result.summary.bullets).toEqual([
    'Tidal turbines reach Orkney',
    'Perovskite cells last longer',
    'Sodium batteries get cheaper',
  ]);
  expect(labels(result).slice(0, 4).join()).toMatch(/(?=.*turbines)(?=.*erovskite)(?=.*batteries)/);
});

test.each([
  [
    'de',
    'Die Wärmepumpe im Altbau',
    'Wir sprechen mit Ingrid Solberg über die Wärmepumpe und darüber, warum sie auch in einem Altbau mit alten Heizkörpern gut funktioniert.',
    'Wärmepumpe',
  ],
  [
    'fr',
    'Le retour des abeilles',
    "Nous recevons Ingrid Solberg pour parler des abeilles, parce que les abeilles sont de plus en plus nombreuses dans les villes et qu'elles y vivent bien.",
    'abeilles',
  ],
  [
    'es',
    'El futuro de los glaciares',
    'Hoy hablamos con Ingrid Solberg sobre los glaciares, porque los glaciares son la reserva de agua de muchas de las ciudades que hay en la región.',
    'glaciares',
  ],
])(
  'notes in %s give topics in that language, though the feed says English',
  async (language, title, description, topic) => {
    const result = await understood({ title, description });
    expect(result).toMatchObject({ language, source: 'show-notes', summary: { text: description } });
    expect(labels(result)[0]).toBe(topic);
    expect(labels(result).join(' ')).not.toMatch(/\b(die|und|les|des|que|los|porque)\b/i);
    expect(roles(result)).toEqual(['Ingrid Solberg: guest']);
  },
);

describe('fetching', () => {
  test('each listed transcript is tried until one reads', async () => {
    const { url, files } = await startPublisher();
    files.set('/page.vtt', '<html><p>Please sign in.</p></html>').set('/real.json', vttOf(TALK));
    const result = await understood({ transcriptUrls: [`${url}/gone.vtt`, `${url}/page.vtt`, `${url}/real.json`] });
    expect(result).toMatchObject({ source: 'transcript', notice: null });
    expect(result.segments).toHaveLength(TALK.length);
  });

  test('with none readable the notes are used, said so and never grounded; with no notes either it fails', async () => {
    const { url, files } = await startPublisher();
    files.set('/huge.vtt', (_, response) =>
      response.writeHead(200, { 'content-length': 21 * 2 ** 20 }).write('WEBVTT'),
    );
    const transcriptUrls = [`${url}/huge.vtt?token=hush`];
    const result = await understood({ transcriptUrls, description: `${NOTES}<h2>Why</h2><p>${TALK[8]}</p>` });
    expect(result).toMatchObject({
      source: 'show-notes',
      segments: [],
      notice: expect.stringMatching(/transcript could not be read.*20 MB/),
    });
    expect(result.notice).not.toContain('hush');
    expect(result.insights).toContainEqual(expect.objectContaining({ text: TALK[8], grounded: false, quotes: [] }));
    await expect(understood({ transcriptUrls })).rejects.toMatchObject({ code: 'nothing-to-read' });
  });
});
