import { expect, test } from 'vitest';
import { penaltyOf } from '../../../server/understanding/analysis/insights/penalties.ts';
import { partsOf, statementsIn, tidied } from '../../../server/understanding/analysis/insights/statement.ts';
import { languageOf } from '../../../server/understanding/analysis/text/language.ts';
import { wordsOf } from '../../../server/understanding/analysis/text/words.ts';
import { pointedAt, quoted, understood, vttOf } from './understood.ts';

const EPISODE = { title: 'Heat pumps', description: 'Why heat pumps suit old houses with radiators and insulation.' };
/** Questions are never insights, so these make a long episode and leave the choice to the lines under test. */
const PADDING = Array.from({ length: 40 }, () => 'And what would you have done about all of it if you had been there?');

/** Each group of lines is about two minutes from the next. */
const talkOf = (...groups: string[][]) =>
  understood(EPISODE, { transcript: vttOf([...PADDING, ...groups.flatMap((lines) => [...lines, ...PADDING])]) });

const doubt = (text: string) =>
  penaltyOf(text, wordsOf(text, languageOf('', 'en')), (words) => words.some(({ lower }) => lower === 'boilers'));

test.each([
  [
    'a clause with no verb',
    'Boilers are costly, but because some other reason.',
    'Boilers are costly for some other reason.',
  ],
  [
    'an abandoned subject',
    "The risk with boilers is really it's the fumes.",
    'The risk with boilers is really the fumes.',
  ],
  [
    'an afterthought',
    'Boilers waste fuel in draughty houses, buildings.',
    'Boilers waste fuel in draughty houses and buildings.',
  ],
  ['a circle', 'Boilers need a flue because boilers need a flue.', 'Boilers need a flue because fumes can kill.'],
  ['a link to earlier talk', 'Boilers also need another flue.', 'Boilers always need a flue.'],
  [
    'a noun that is pointed at',
    'Boilers still have that advantage in winter.',
    'Boilers still have an advantage in winter.',
  ],
  [
    'a subject that only a listener knows',
    'The unit is hard to fit in a cottage.',
    'A furnace is hard to fit in a cottage.',
  ],
  ['dictated punctuation', 'Boilers run best in eco dash night mode.', 'Boilers run best in eco night mode.'],
  ['empty praise', 'Boilers are amazing and interesting machines.', 'Boilers are sturdy and efficient machines.'],
  [
    'no verb but an "-ing"',
    'Keeping boilers serviced and instead replaced.',
    'Keeping boilers serviced is a legal duty.',
  ],
])('a statement loses for %s', (_, faulty, sound) => expect(doubt(faulty)).toBeGreaterThan(doubt(sound) + 1));

test('a whole statement comes before a bolder one that needs the conversation', async () => {
  const leaning = 'Heat pumps also need another important upgrade in most houses as well.';
  const whole = 'Heat pumps are efficient in old houses with ordinary radiators during a northern winter.';
  expect((await talkOf([leaning], [whole])).insights.map(({ text }) => text)).toEqual([whole, leaning]);
});

test('a statement is cut out of a ramble, and its quote stays verbatim', async () => {
  const result = await talkOf([
    'It was that, it was all of those, because heat pumps actually move warmth from outdoor air into radiators and stuff like that.',
  ]);
  expect(result.insights[0]).toMatchObject({
    text: 'Heat pumps move warmth from outdoor air into radiators.',
    quotes: [{ text: 'heat pumps actually move warmth from outdoor air into radiators' }],
  });
  expect(pointedAt(result)).toEqual(quoted(result));
});

test.each([
  'Nobody buys one just because heat pumps move warmth from outdoor air into radiators.',
  'It is not true at all because heat pumps move warmth from outdoor air into radiators.',
  'If they leave because heat pumps are too loud for a terrace of small houses, we lose.',
  'The myth is that heat pumps stop working as soon as the outdoor air begins to freeze.',
  'Heat pumps stop working as soon as the outdoor air freezes, which is not true.',
])('nothing is cut from what the speaker does not assert: %s', (sentence) =>
  expect(partsOf(sentence, statementsIn(sentence))).toEqual([]),
);

test.each([
  ['you kind of need a tank for like 12 hours.', 'You need a tank for 12 hours.'],
  ['a tank is basically a battery.', 'A tank is a battery.'],
  ['this kind of tank looks like a barrel.', 'This kind of tank looks like a barrel.'],
])('padding goes and meaning stays: %s', (said, text) => expect(tidied(said)).toBe(text));

test('what a long talk only brushes past is no topic', async () => {
  const subjects = 'Is it the heat pumps, the insulation, the radiators or a buffer tank?';
  const brushed = 'Was it a clear signal, or was it a long-term for the landlord?';
  const { topics } = await talkOf(
    ...Array.from({ length: 8 }, (_, index) => (index < 4 ? [subjects, brushed] : [subjects])),
  );
  expect(topics.map(({ label }) => label).sort()).toEqual(['buffer tank', 'heat pumps', 'insulation', 'radiators']);
});

test('initials that are heard once count against a statement', async () => {
  const [misheard, sound] = ['QP', 'tall'].map(
    (word) => `Heat pumps are efficient in ${word} houses with ordinary radiators during a northern winter.`,
  );
  const { insights } = await talkOf([misheard!], [sound!]);
  expect(insights[0]?.text).toBe(sound);
});

test('a late topic that spells out an earlier one is dropped', async () => {
  const first =
    'Is it the MVHR, the heat pumps, the insulation, the radiators, the glazing or a buffer tank? Or the EPC?';
  const groups = Array.from({ length: 12 }, (_, index) =>
    index % 3 > 0 ? [first, first] : [first, first, 'Is it the energy performance certificate?'],
  );
  const labels = (await talkOf(...groups)).topics.map(({ label }) => label);
  expect(labels).toContain('EPC');
  expect(labels).not.toContain('energy performance certificate');
});
