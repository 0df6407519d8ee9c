import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { READER_VERSION } from '../../server/corpus/mirror/store.ts';
import { temporaryFolder } from '../support/clean-up.ts';
import { openRelay } from '../support/in-process.ts';
import { writeReaderInput } from './reader-input.ts';

const FILE = 'tests/released/reader-output.json';

test('the same files give the same records, or else raise READER_VERSION and run `npm run record`', async () => {
  const dataDir = temporaryFolder();
  writeReaderInput(join(dataDir, 'corpus'));
  const { api, synced } = await openRelay({ EARSHOT_DATA_DIR: dataDir });
  await api('POST', '/api/mirror');
  const records = async (kind: string) =>
    (await synced(kind)).map(({ addedAt: _addedAt, ...record }) => record).sort((a, b) => (a.id < b.id ? -1 : 1));
  const output = { version: READER_VERSION, shows: await records('shows'), episodes: await records('episodes') };

  const recorded = () => JSON.parse(readFileSync(FILE, 'utf8'));
  if (process.env.RECORD && READER_VERSION > recorded().version)
    writeFileSync(FILE, `${JSON.stringify(output, null, 1)}\n`);
  expect(output).toEqual(recorded());
});
