import { expect, test } from 'vitest';
import { openRelay } from '../../support/in-process.ts';

const PATH = '/api/notes/topic:tides';
const label = 'Tides';

test('edits that crossed are both kept and marked, until the note is next edited', async () => {
  const { api, synced } = await openRelay();
  const from = 'Ask Nora\nRead the report';
  await api('PATCH', PATH, { label, text: { from: '', to: from }, addTags: ['energy', 'later'] });
  await api('PATCH', PATH, { label, text: { from, to: 'Ask Nora on Monday\nRead the report' }, removeTags: ['later'] });
  await api('PATCH', PATH, {
    label,
    text: { from, to: 'Ask Nora by mail\r\nBook the ferry' },
    addTags: [' #Sea  Life'],
  });
  const text = 'Ask Nora on Monday\nAsk Nora by mail\nBook the ferry';
  expect(await synced('notes')).toMatchObject([{ text, tags: ['energy', 'sea life'], merged: true }]);

  const { note } = await api('PATCH', PATH, { label, text: { from: text, to: text } });
  expect([note.text, note.merged]).toEqual([text, undefined]);
});

test('an edit sent again under its key does not undo what came after it', async () => {
  const { api, list } = await openRelay();
  const first = () => api('PATCH', PATH, { label, addTags: ['later'] }, { 'Idempotency-Key': 'one' });
  await first();
  await api('PATCH', PATH, { label, removeTags: ['later'] }, { 'Idempotency-Key': 'two' });
  expect(await first()).toEqual({ note: null });
  expect(await list('/api/notes')).toEqual([]);
});

test('removing a note does not take away what was added to it meanwhile', async () => {
  const { api } = await openRelay();
  await api('PATCH', PATH, { label, text: { from: '', to: 'Old\nNew' } });
  expect((await api('PATCH', PATH, { label, text: { from: 'Old', to: '' } })).note).toMatchObject({
    text: 'New',
    merged: true,
  });
});

test.each([
  ['/api/notes/tides', { label }, 'not-a-subject', 'goes on a subject'],
  [PATH, { label, text: 'Ask Nora' }, 'invalid-request', 'text'],
  [PATH, { label, text: { from: '', to: 'x'.repeat(20_001) } }, 'invalid-request', 'at most 20000 characters'],
  [PATH, { label, addTags: ['x'.repeat(61)] }, 'invalid-request', 'addTags'],
])('an unusable edit is refused with its cause (%#)', async (path, body, code, cause) => {
  const { request, list } = await openRelay();
  const problem = await (await request('PATCH', path, body)).json();
  expect(problem).toMatchObject({ status: 400, code, detail: expect.stringContaining(cause) });
  expect(await list('/api/notes')).toEqual([]);
});
