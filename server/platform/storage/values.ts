// Named values that the relay stores and phones never see: keys, choices, bookmarks. Their table is called `kept`.
import type { Database } from './database.ts';

export function readValue<Value>(db: Database, name: string): Value | undefined {
  const row = db.get<{ value: string }>('SELECT value FROM kept WHERE name = ?', name);
  return row && (JSON.parse(row.value) as Value);
}

export function writeValue<Value>(db: Database, name: string, value: Value): Value {
  db.run('INSERT OR REPLACE INTO kept (name, value) VALUES (?, ?)', name, JSON.stringify(value));
  return value;
}

/** The value, made the first time that it is asked for. */
export function valueOrCreate<Value>(db: Database, name: string, make: () => Value): Value {
  return readValue<Value>(db, name) ?? writeValue(db, name, make());
}
