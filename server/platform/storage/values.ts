// Named values that the relay stores and phones never see: keys, choices, bookmarks. Their table is called `kept`.
import type { z } from 'zod';
import type { Database } from './database.ts';
import { parseStored } from './stored-json.ts';

export interface StoredValue<Value> {
  /** Returns undefined until the value is first written. */
  read(db: Database): Value | undefined;
  write(db: Database, value: Value): Value;
  readOrCreate(db: Database, create: () => Value): Value;
}

/** Declares a value once, with the schema that it passes whenever it is read. A released name never changes. */
export function storedValue<Value>(name: string, schema: z.ZodType<Value>): StoredValue<Value> {
  const read = (db: Database): Value | undefined => {
    const row = db.get<{ value: string }>('SELECT value FROM kept WHERE name = ?', name);
    return row && parseStored(schema, row.value, `value "${name}"`);
  };
  const write = (db: Database, value: Value): Value => {
    db.run('INSERT OR REPLACE INTO kept (name, value) VALUES (?, ?)', name, JSON.stringify(value));
    return value;
  };
  return { read, write, readOrCreate: (db, create) => read(db) ?? write(db, create()) };
}
