import 'fake-indexeddb/auto';
import { Dexie } from 'dexie';
import { expect, test } from 'vitest';
import { db, MIRRORED_KINDS, VERSIONS } from '../../client/common/device/database.ts';
import { atEnd } from '../support/clean-up.ts';
import { formats } from './formats.ts';

/** Dexie multiplies its version numbers by this for IndexedDB. */
const STEP = 10;

async function storesAt(version: number) {
  const database = new Dexie(`version ${version}`);
  atEnd(() => database.delete());
  for (const [index, tables] of VERSIONS.slice(0, version).entries()) database.version(index + 1).stores(tables);
  const native = (await database.open()).backendDB();
  return Array.from(native.objectStoreNames, (name) => {
    const store = native.transaction(name).objectStore(name);
    const indexes = Array.from(store.indexNames, (index) => {
      const { name, keyPath, unique, multiEntry } = store.index(index);
      return { name, keyPath, unique, multiEntry };
    });
    return { name, keyPath: store.keyPath, autoIncrement: store.autoIncrement, indexes };
  });
}

test.each(formats())("the version of the phone's database in $name is as it was released", async ({ read }) => {
  const { version, stores } = read('phone.json').database;
  expect(await storesAt(version / STEP)).toEqual(
    stores.map(({ keys: _keys, values: _values, ...store }: any) => store),
  );
});

test('each kind of record has a table: a new kind needs a new entry in VERSIONS', () => {
  const keyed = db.tables.filter(({ schema }) => schema.primKey.name === 'id').map(({ name }) => name);
  expect(MIRRORED_KINDS.filter((kind) => !keyed.includes(kind))).toEqual([]);
});
