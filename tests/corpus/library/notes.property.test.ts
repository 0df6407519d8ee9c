import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Note } from '../../../shared/contract/library.ts';
import { applyEdit } from '../../../shared/corpus/notes/apply-edit.ts';

const lines = fc
  .array(fc.constantFrom('', 'a', 'b', 'c', 'd', '- e', '潮'), { maxLength: 7 })
  .map((each) => each.join('\n'));
const noteOf = (text: string): Note => ({ id: 'topic:x', label: 'x', text, tags: ['kept'], updatedAt: '' });
const edited = (current: string, from: string, to: string) =>
  applyEdit('topic:x', noteOf(current), { label: 'x', text: { from, to } }, '')!;
const written = (text: string) => text.split('\n').filter(Boolean);
const times = (text: string, line: string) => written(text).filter((each) => each === line).length;

test('an edit that crossed nothing gives exactly what was typed', () => {
  fc.assert(
    fc.property(lines, lines, (from, to) => {
      expect(edited(from, from, to)).toEqual(noteOf(to));
    }),
  );
});

test('of two crossed edits, every line that one added or both left stays, and none is invented', () => {
  fc.assert(
    fc.property(lines, lines, lines, (from, mine, theirs) => {
      const { text, merged } = edited(theirs, from, mine);
      for (const line of written(`${mine}\n${theirs}`)) {
        const [before, ...after] = [from, mine, theirs].map((each) => times(each, line)) as [number, number, number];
        if (Math.max(...after) > before || Math.min(...after) > 0) expect(written(text)).toContain(line);
      }
      for (const line of written(text)) expect(written(`${mine}\n${theirs}`)).toContain(line);
      expect(Boolean(merged)).toBe(text !== mine);
    }),
  );
});

test('whichever edit arrives first, the same lines are kept', () => {
  fc.assert(
    fc.property(lines, lines, lines, (from, mine, theirs) => {
      expect(written(edited(theirs, from, mine).text).sort()).toEqual(written(edited(mine, from, theirs).text).sort());
    }),
  );
});

test('an edit laid on a note that already has it changes nothing', () => {
  const distinct = fc.shuffledSubarray(['a', 'b', 'c', 'd', 'e', 'f']).map((each) => each.join('\n'));
  fc.assert(
    fc.property(distinct, distinct, distinct, (from, mine, theirs) => {
      const once = edited(theirs, from, mine).text;
      expect(written(edited(once, from, mine).text).sort()).toEqual(written(once).sort());
    }),
  );
});
