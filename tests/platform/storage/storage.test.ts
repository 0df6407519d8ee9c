import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { databaseFile, openDatabase } from '../../../server/platform/storage/data-folder.ts';
import { Database } from '../../../server/platform/storage/database.ts';
import { formatOf, migrate, MIGRATIONS } from '../../../server/platform/storage/migrations.ts';
import { atEnd, temporaryFolder } from '../../support/clean-up.ts';
import { openRelay } from '../../support/in-process.ts';
import { until } from '../../support/loopback.ts';
import { earshot, testEnvironment } from '../../support/relay.ts';
import { readValue, writeValue } from '../../support/values.ts';

const NEXT = { name: 'next', sql: "UPDATE kept SET value = '2'" };

function folderWithData() {
  const folder = temporaryFolder();
  const db = openDatabase(folder);
  writeValue(db, 'number', 1);
  return { folder, db };
}

test('a transaction is all or nothing, nests, and tells others only once it is committed', () => {
  const { db } = folderWithData();
  const told: string[] = [];
  const attempt = (name: string) => {
    writeValue(db, name, true);
    db.afterCommit(() => told.push(name));
  };
  db.transaction(() => {
    attempt('kept');
    expect(() => db.transaction(() => (attempt('undone'), db.run('SELECT ?', true as never)))).toThrow(
      'cannot be bound',
    );
    expect(told).toEqual([]);
  });
  expect([told, readValue(db, 'kept'), readValue(db, 'undone')]).toEqual([['kept'], true, undefined]);
});

test('a migration takes a copy first, and one that fails changes nothing', () => {
  const { db } = folderWithData();
  expect(() => migrate(db, [...MIGRATIONS, NEXT, { name: 'broken', sql: 'NONSENSE' }])).toThrow();
  expect([formatOf(db), readValue(db, 'number')]).toEqual([MIGRATIONS.length, 1]);
  migrate(db, [...MIGRATIONS, NEXT]);
  expect([readValue(db, 'number'), readValue(new Database(`${db.file}.before-next`), 'number')]).toEqual([2, 1]);
});

test('a process killed in the middle of a migration leaves the old data whole', async () => {
  const { folder, db } = folderWithData();
  db.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  const endless = `${NEXT.sql}; CREATE TABLE filler AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)
    SELECT randomblob(1000) FROM n WHERE i < 10000 OR i < 0`;
  const script = `
    const { Database } = await import('./server/platform/storage/database.ts');
    const { migrate, MIGRATIONS } = await import('./server/platform/storage/migrations.ts');
    migrate(new Database(process.argv[1]), [...MIGRATIONS, { name: 'next', sql: process.argv[2] }]);`;
  const child = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script, db.file, endless]);
  atEnd(() => child.kill('SIGKILL'));
  await until(() => statSync(`${db.file}-wal`).size > 1_000_000);
  child.kill('SIGKILL');
  await once(child, 'close');
  expect(readValue(openDatabase(folder), 'number')).toBe(1);
  expect(existsSync(`${db.file}.before-next`)).toBe(true);
});

test('data from a newer version is refused untouched', async () => {
  const { folder, db } = folderWithData();
  migrate(db, [...MIGRATIONS, NEXT]);
  db.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  const before = readFileSync(databaseFile(folder));
  const { code, stderr } = await earshot(['serve'], testEnvironment({ EARSHOT_DATA_DIR: folder }));
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^\S+ was written by a newer Earshot.*\n$/)]);
  expect(readFileSync(databaseFile(folder)).equals(before)).toBe(true);
  expect(existsSync(join(folder, 'corpus'))).toBe(false);
});

test('with a full disk a write is refused with the cause, reads go on, and writing resumes', async () => {
  const { relay, request, list } = await openRelay({ EARSHOT_LOG_LEVEL: 'silent' });
  relay.db.exec('PRAGMA max_page_count = 1');
  let accepted = 0;
  const refusal = await until(async () => {
    const reply = await request('POST', '/api/tokens', { name: 'x'.repeat(80) });
    if (reply.ok) accepted++;
    return !reply.ok && reply;
  });
  expect([refusal.status, (await refusal.json()).code]).toEqual([507, 'disk-full']);
  expect(await list('/api/devices')).toHaveLength(accepted);
  relay.db.exec('PRAGMA max_page_count = 1000000');
  expect((await request('POST', '/api/tokens', { name: 'later' })).status).toBe(201);
});
