// The architecture page's tables, held against the source.
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { architectureTable, quotedIn, read, SOURCE } from './source.ts';

const records = (...kinds: string[]) =>
  new RegExp(`\\b(putRecord|removeRecord|putFact)\\(\\s*[\\w.]+,\\s*'(${kinds.join('|')})'`);
const tables = (...names: string[]) => new RegExp(`(INTO|UPDATE|DELETE FROM) (${names.join('|')})\\b`);
const phoneTables = (...names: string[]) =>
  new RegExp(`db\\.(${names.join('|')})\\.(put|add|update|delete|clear|bulk(Put|Add|Delete))\\(`);

/** For each concept, what changing it looks like in source. The page says where that may stand. */
const SIGNS: Record<string, RegExp> = {
  'The SQLite library': /from 'libsql'/,
  'Revisions and cursors': tables('records', 'epochs'),
  'Devices and pairing codes': tables('devices', 'pairings'),
  'Episodes and shows': records('episodes', 'shows'),
  "The stack's status": records('stack'),
  Subscriptions: new RegExp(`${records('subscriptions').source}|${tables('feeds').source}`),
  Jobs: records('jobs'),
  'Costs and the budget': records('costs', 'budget'),
  Events: records('events'),
  Deliveries: tables('deliveries'),
  Channels: tables('channels'),
  Notes: records('notes'),
  Watches: records('watches'),
  'The layout and saved views': records('map', 'views'),
  'Test metrics': records('metrics'),
  'Where the relay runs': records('place'),
  'Worker threads': /import \{[^}]*(?<!type )\bWorker\b[^}]*\} from 'node:worker_threads'/,
  "The phone's database": /new Dexie\(/,
  'Following that database from a screen': /from 'dexie-react-hooks'/,
  "The phone's copy": phoneTables(
    ...'episodes cards shows map subscriptions jobs costs events notes views watches metrics facts'.split(' '),
  ),
  'Waiting actions': phoneTables('actions'),
  "The phone's requests": /(?<![.\w])fetch\(/,
  'Audio playback': /new Audio\(/,
  'Writing a verso address': /`verso:\/\/\$\{/,
};

const AUTHORITIES = architectureTable('One authority for each concept').map(([concept, modules]) => ({
  concept: concept!,
  modules: quotedIn(modules!),
}));

test('the page and this test know the same concepts', () => {
  expect(AUTHORITIES.map(({ concept }) => concept)).toEqual(Object.keys(SIGNS));
});

test.each(AUTHORITIES)('$concept: changed by its module, and by no other', ({ concept, modules }) => {
  const side = concept.startsWith("The phone's") ? SOURCE.filter((file) => !file.startsWith('server/')) : SOURCE;
  expect(side.filter((file) => SIGNS[concept]!.test(read(file))).sort()).toEqual(modules.toSorted());
});

test('each bridge in the ledger has its file and its test', () => {
  const rows = architectureTable('Ledger of bridges');
  expect(rows.length).toBeGreaterThan(0);
  for (const [old, , file, check, removal] of rows) {
    const [files, checks] = [quotedIn(file!), quotedIn(check!)];
    expect([files.length > 0, checks.length > 0, Boolean(removal)], old).toEqual([true, true, true]);
    expect(
      [...files, ...checks].filter((path) => !existsSync(path)),
      old,
    ).toEqual([]);
  }
});

test('the page says what each folder is for, and none is a junk drawer', () => {
  const folders = new Set(
    SOURCE.flatMap((file) => /^(server\/[^/]+|client\/(features|common))\/[^/]+(?=\/)/.exec(file)?.[0] ?? []),
  );
  const described = [
    ...architectureTable('The relay').flatMap(([wing, areas]) =>
      quotedIn(areas!).map((area) => `server/${quotedIn(wing!)[0]}/${area}`),
    ),
    ...architectureTable('The app').flatMap(([layer, areas]) =>
      quotedIn(areas!).map((area) => `client/${quotedIn(layer!)[0]}/${area}`),
    ),
  ];
  expect(described.toSorted()).toEqual([...folders].toSorted());
  expect(SOURCE.filter((file) => /\/(utils?|helpers?|services|misc)\/|\/index\./.test(file))).toEqual([]);
});
