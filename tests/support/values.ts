// Any of the relay's named values, whatever it holds.
import { z } from 'zod';
import type { Database } from '../../server/platform/storage/database.ts';
import { storedValue } from '../../server/platform/storage/values.ts';

export const readValue = <Value>(db: Database, name: string) => storedValue<Value>(name, z.any()).read(db);

export const writeValue = (db: Database, name: string, value: unknown) =>
  storedValue(name, z.unknown()).write(db, value);
