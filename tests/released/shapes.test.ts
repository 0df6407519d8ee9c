// `shapes.txt` began as the tour of the released build. `npm run record` adds what is new to it, and
// never takes a line away. With `TOUR_BIN=path/to/bin/earshot.js` the tour visits another build.
import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { breaks, statementsOf } from './shapes.ts';
import { tour } from './tour/tour.ts';

const FILE = 'tests/released/shapes.txt';
const recorded = () => readFileSync(FILE, 'utf8').split(/\r?\n/).filter(Boolean);

const NOT_JSON = {
  'GET /metrics': "Prometheus's text format",
  'GET /api/live': 'server-sent events with no data',
  'GET /api/feeds.opml': 'OPML',
  'GET /api/previews/cover': 'a picture',
  'GET /api/covers/{id}': 'a picture',
  'GET /api/audio/{id}': 'audio',
};

let seen: Awaited<ReturnType<typeof tour>>;
beforeAll(async () => {
  seen = await tour(process.env.TOUR_BIN);
  if (process.env.RECORD && breaks(recorded(), seen.statements).length === 0)
    writeFileSync(FILE, `${[...new Set([...recorded(), ...seen.statements])].sort().join('\n')}\n`);
});

test('no field of a released reply, record, webhook, push, export or command is gone or of another type', () => {
  expect(breaks(recorded(), seen.statements)).toEqual([]);
});

test('every JSON route is recorded: call it in tests/released/tour, then run `npm run record`', () => {
  const statements = recorded();
  const unrecorded = seen.routes.filter((route) => !statements.some((each) => each.startsWith(`${route} 2`)));
  expect(unrecorded.sort()).toEqual(Object.keys(NOT_JSON).sort());
});

test('a removal and another type each count as a break, even in one item of a list; an addition does not', () => {
  const shape = (...items: object[]) => statementsOf('jobs', items);
  const job = { id: 1, at: '2026-01-01T00:00:00Z', error: null };
  expect(breaks(shape(job), shape({ ...job, added: true }, { ...job, error: 'Failed' }))).toEqual([]);
  expect(breaks(shape(job), shape({ key: 1, at: 'Thursday', error: null }))).toEqual([
    'gone: jobs | [].id | number',
    'gone: jobs | [].at | time',
    'another type: jobs | [].at | string',
  ]);
  expect(breaks(shape(job), shape(job, { ...job, id: '2' }))).toEqual(['another type: jobs | [].id | string']);
});
