import { expect, test, vi } from 'vitest';
import { preference } from '../../../client/common/device/preference.ts';
import { read, SOURCE } from '../../house/source.ts';
import { atEnd } from '../../support/clean-up.ts';
import { openRelay } from '../../support/in-process.ts';
import { writeValue } from '../../support/values.ts';

test('a damaged value is refused by its name and field, shows nothing that it holds, and is left as it is', async () => {
  const { relay, request } = await openRelay({ EARSHOT_LOG_LEVEL: 'silent' });
  const profiles = [{ id: 'a', name: 'A', chat: { key: 'sk-secret' }, speech: null, embeddings: null }];
  writeValue(relay.db, 'model-profiles', profiles);
  const reply = await request('GET', '/api/models');
  const problem = await reply.json();
  expect([reply.status, problem.code]).toEqual([500, 'damaged-data']);
  expect(problem.detail).toContain('"model-profiles" is damaged at 0.chat.provider');
  expect(problem.detail).not.toContain('sk-secret');
  expect(relay.db.get("SELECT value FROM kept WHERE name = 'model-profiles'")).toEqual({
    value: JSON.stringify(profiles),
  });
});

test.each([
  ['{"id":"topic:bees","label":"Bees","text":7,"tags":[],"updatedAt":""}', 'notes/topic:bees is damaged at text.'],
  ['{"id":"topic:bees","lab', 'notes/topic:bees is damaged.'],
])('a damaged record is refused by its id: %s', async (body, detail) => {
  const { relay, request } = await openRelay();
  relay.db.run("INSERT INTO records (kind, id, body) VALUES ('notes', 'topic:bees', ?)", body);
  expect((await (await request('GET', '/api/notes')).json()).detail).toContain(detail);
});

test.each([
  ['["bees"]', [], ['bees']],
  ['{"0":"bees"}', [], []],
  ['[1]', [], []],
  ['1.5', 1, 1.5],
  ['"fast"', 1, 1],
  ['false', true, false],
  ['{"seenAt":5}', { seenAt: 0 }, { seenAt: 5 }],
  ['{"seenAt":"5"}', { seenAt: 0 }, { seenAt: 0 }],
  ['null', { seenAt: 0 }, { seenAt: 0 }],
  ['{"see', 1, 1],
])("a phone's preference stored as %s, with the fallback %j, reads as %j", (stored, fallback, expected) => {
  vi.stubGlobal('localStorage', { getItem: () => stored });
  atEnd(() => vi.unstubAllGlobals());
  expect(preference('any', fallback).get()).toEqual(expected);
});

test('every insert names its columns', () => {
  expect(SOURCE.filter((file) => /\bINTO \w+\s+(VALUES|SELECT)\b/.test(read(file)))).toEqual([]);
});
