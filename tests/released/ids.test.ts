// Relays, phones and scripts hold these ids. The values come from the released code.
import { expect, test } from 'vitest';
import { putRecord } from '../../server/platform/sync/records.ts';
import { slugOf } from '../../shared/corpus/ids.ts';
import { openRelay } from '../support/in-process.ts';

const RELEASED: [text: string, slug: string, watchId: string][] = [
  ['Søren Kierkegaard', 'søren-kierkegaard', 'a6ad3ba4422cb3f9'],
  ['Łukasz Langa', 'łukasz-langa', 'a00a7c9dc494c8c8'],
  ['Große Straße', 'große-straße', '9476dfefe41054ea'],
  ['Zoë  Berg', 'zoe-berg', '06d0e29dc81cc737'],
  ['Æsir’s œuvre', 'æsir-s-œuvre', 'de7365349de8a050'],
  ['C++ and C#', 'cpp-and-csharp', '2a1813328323f9fb'],
  ['İzmir ılık', 'izmir-ılık', 'cb1aa5394d9ffabd'],
  ['Οδυσσεύς', 'οδυσσεύς', '4d13471ca0886fc3'],
  ['Андрей Ёлкин', 'андрей-ёлкин', 'a815e7c8782f6f4c'],
  ['हिन्दी', 'हिन्दी', 'c25f697609d9bd82'],
  ['ไม้', 'ไม้', '41417b6171c319a0'],
  ['ガイド', 'ガイド', '15407437a54ffe4e'],
  ['한국어', '한국어', 'd65732495b73c8f9'],
  ['ﬁne ＡＩ', 'fine-ai', 'd673cdd0aa7c7127'],
];

test.each(RELEASED)('%s keeps its slug', (text, slug) => {
  expect(slugOf(text)).toBe(slug);
});

test('a watch gets the id that the release gave it', async () => {
  const relay = await openRelay();
  for (const [text, , id] of RELEASED)
    expect(await relay.api('POST', '/api/watches', { kind: 'person', text })).toMatchObject({ id });
});

test('a watch that the release stored is not added again, however it is spelled', async () => {
  const relay = await openRelay();
  const [text, , id] = RELEASED[0]!;
  const stored = { id, kind: 'person', text, createdAt: '2026-01-01T00:00:00.000Z', matches: 3, latest: null } as const;
  putRecord(relay.relay, 'watches', stored);
  for (const again of [text, 'soren kierkegaard'])
    expect(await relay.api('POST', '/api/watches', { kind: 'person', text: again })).toEqual(stored);
  expect(await relay.list('/api/watches')).toEqual([stored]);
  expect((await relay.api('POST', '/api/watches', { kind: 'phrase', text })).id).not.toBe(id);
});
