import 'fake-indexeddb/auto';
import { expect, test, vi } from 'vitest';
import { readLocal } from '../../../client/common/device/database.ts';
import { pairDevice, renewSession } from '../../../client/common/device/session.ts';

test('a slow renewal of the old session does not undo a new pairing', async () => {
  let answerRenewal = () => {};
  const renewalHeld = new Promise<void>((resolve) => (answerRenewal = resolve));
  const methods: string[] = [];
  vi.stubGlobal('navigator', { userAgent: '' });
  vi.stubGlobal('matchMedia', () => ({ matches: false }));
  vi.stubGlobal('fetch', async (_path: string, { method }: { method: string }) => {
    methods.push(method);
    if (method === 'GET') await renewalHeld;
    return Response.json({ role: method === 'GET' ? 'operator' : 'viewer' });
  });

  const both = Promise.all([renewSession(), pairDevice('CODE')]);
  await expect.poll(() => methods).toEqual(['GET']);
  answerRenewal();
  await both;
  expect(await readLocal('session')).toEqual({ role: 'viewer' });
});
