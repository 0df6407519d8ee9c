import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { breaks, currentSurface } from './surface.ts';

const FILE = 'tests/released/surface.json';
const recorded = () => JSON.parse(readFileSync(FILE, 'utf8'));

test('no released route, command, flag, setting or event type is gone or stricter', () => {
  expect(breaks(recorded(), currentSurface())).toEqual([]);
});

test('what is new is recorded: run `npm run record`', () => {
  const current = currentSurface();
  if (process.env.RECORD && breaks(recorded(), current).length === 0)
    writeFileSync(FILE, `${JSON.stringify(current, null, 1)}\n`);
  expect(current.offers.filter((offer) => !recorded().offers.includes(offer))).toEqual([]);
});

test('a removal, a new required field and a tighter bound each count as a break; loosening does not', () => {
  const released = { offers: ['earshot add'], demands: { body: { maxLength: 80, minimum: 1 } } };
  expect(breaks(released, { offers: ['earshot add', 'earshot new'], demands: { body: { maxLength: 90 } } })).toEqual(
    [],
  );
  expect(
    breaks(released, { offers: [], demands: { body: { maxLength: 70, minimum: 1, 'needs name': 'yes' } } }),
  ).toEqual(['gone: earshot add', 'stricter: body maxLength', 'stricter: body needs name']);
});
