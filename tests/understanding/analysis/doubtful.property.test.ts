import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyse } from '../../../server/understanding/analysis/analyse.ts';
import { materialOf } from '../../../server/understanding/analysis/material.ts';
import { groundModelFindings } from '../../../server/understanding/analysis/model/grounding.ts';
import { Speech } from '../../../server/understanding/analysis/text/speech.ts';
import { episodeOf, feedOf, heardOf, pointedAt, quoted, understood } from './understood.ts';

const TALK = [
  'Compost heaps need air because the microbes',
  'that do the work must breathe.',
  'Clay soils drain slowly, and they warm up later',
  'in spring than sandy soils do.',
  'Maria Lopez works at Hillside Labs.',
  'Maria Lopez found that cover crops reduce erosion by 40 percent on steep fields.',
  'Hillside Labs sows cover crops on clay soils every autumn.',
  'Earthworms are the best sign of a soil',
  'that is recovering from ploughing.',
];
const marks = fc.array(fc.boolean(), { minLength: TALK.length, maxLength: TALK.length });
const heardWith = (doubts: boolean[], instead?: string) =>
  heardOf(TALK).map((segment, index) =>
    doubts[index] ? { ...segment, text: instead ?? segment.text, doubtful: true as const } : segment,
  );

test('what a doubtful stretch says changes no finding, and no quote touches it', async () => {
  const sure = await understood({}, { heard: heardOf(TALK) });
  expect(sure).toMatchObject({ people: [{ name: 'Maria Lopez' }], organisations: [{ name: 'Hillside Labs' }] });
  await fc.assert(
    fc.asyncProperty(marks, async (doubts) => {
      const heard = heardWith(doubts);
      const result = await understood({}, { heard });
      expect(result).toMatchObject({ source: 'speech-to-text', segments: heard });
      expect(await understood({}, { heard: heardWith(doubts, 'Hm.') })).toEqual({
        ...result,
        segments: heardWith(doubts, 'Hm.'),
      });
      for (const { from, to } of result.insights.flatMap(({ quotes }) => quotes))
        expect(doubts.slice(from.segment, to.segment + 1)).not.toContain(true);
      expect(pointedAt(result)).toEqual(quoted(result));
    }),
    { numRuns: 40 },
  );
});

test("a model's quote is grounded exactly when none of it is doubtful", () => {
  const context = { boilerplate: [], routine: [], names: [] };
  fc.assert(
    fc.property(marks, fc.nat(TALK.length - 1), fc.nat(2), (doubts, first, more) => {
      const material = materialOf(
        { feed: feedOf(), episode: episodeOf(), context },
        new Speech(heardWith(doubts)),
        'speech-to-text',
      );
      const insights = [{ text: 'A claim.', quote: TALK.slice(first, first + more + 1).join(' ') }];
      const claimed = { summary: '', bullets: [], topics: [], people: [], organisations: [], insights };
      const found = groundModelFindings(claimed, material, analyse(material)).insights;
      expect(found.find(({ text }) => text === 'A claim.')?.grounded).toBe(
        !doubts.slice(first, first + more + 1).includes(true),
      );
    }),
    { numRuns: 60 },
  );
});
