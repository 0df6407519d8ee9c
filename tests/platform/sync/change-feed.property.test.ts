// The phone's own sync code against the real relay, through whatever can happen to either.
import 'fake-indexeddb/auto';
import { cpSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { db, readLocal } from '../../../client/common/device/database.ts';
import { resync, sync } from '../../../client/common/device/sync.ts';
import { pruneTombstones, renewCorpusId } from '../../../server/platform/sync/change-feed.ts';
import { allRecords, putRecord, removeRecord } from '../../../server/platform/sync/records.ts';
import { cleanUp, temporaryFolder } from '../../support/clean-up.ts';
import { openRelay } from '../../support/in-process.ts';
import { TOKEN } from '../../support/relay.ts';

const realFetch = fetch;
let running: Awaited<ReturnType<typeof openRelay>>;
/** How many more replies reach the phone. */
let repliesLeft = Infinity;
let replies: string[] = [];

async function newPhone() {
  await Promise.all(db.tables.map((table) => table.clear()));
  await db.local.put({ id: 'phone', name: 'Phone', role: 'viewer' }, 'session');
}

beforeEach(async () => {
  vi.stubGlobal('navigator', { onLine: true });
  vi.stubGlobal('fetch', async (path: string, options: RequestInit) => {
    if (repliesLeft-- <= 0) throw new TypeError('The network is gone.');
    const reply = await realFetch(running.url + path, { ...options, headers: { authorization: `Bearer ${TOKEN}` } });
    replies.push(await reply.clone().text());
    return reply;
  });
  [repliesLeft, replies] = [Infinity, []];
  await newPhone();
});
afterEach(() => vi.unstubAllGlobals());

/** Large enough that a few fill a page. */
const note = (id: number, version: number) => ({
  id: `topic:${id}`,
  label: String(version),
  text: 'x'.repeat(150_000),
  tags: [],
  updatedAt: '',
});
const briefly = (notes: { id: string; label: string }[]) => notes.map(({ id, label }) => `${id}=${label}`).sort();

const step = fc.oneof(
  { weight: 6, arbitrary: fc.tuple(fc.constant('put'), fc.nat(9)) },
  { weight: 3, arbitrary: fc.tuple(fc.constantFrom('remove', 'sync'), fc.nat(9)) },
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom('cut-off sync', 'prune', 'back up', 'restore'), fc.nat(1)) },
);

test('after any changes, cut-off syncs, pruning and restores, the phone ends up equal to the relay', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 30 }), async (steps) => {
      await newPhone();
      running = await openRelay();
      let backup: string | undefined;
      const copyOf = (folder: string) => {
        const copy = temporaryFolder();
        cpSync(folder, copy, { recursive: true });
        return copy;
      };
      for (const [version, [what, number]] of steps.entries()) {
        if (what === 'put') putRecord(running.relay, 'notes', note(number, version));
        else if (what === 'remove') removeRecord(running.relay, 'notes', `topic:${number}`);
        else if (what === 'prune') pruneTombstones(running.relay, 0);
        else if (what === 'back up') backup = copyOf(running.dataDir);
        else if (what === 'restore') {
          await running.stop();
          running = await openRelay({ EARSHOT_DATA_DIR: copyOf(backup ?? running.dataDir) });
        } else {
          repliesLeft = what === 'sync' ? Infinity : number;
          await sync();
        }
      }
      repliesLeft = Infinity;
      expect(await sync()).toBe(true);
      expect(briefly(await db.notes.toArray())).toEqual(briefly(allRecords(running.relay, 'notes')));
      await cleanUp();
    }),
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns! / 8) },
  );
});

test('a cut-off sync resumes where it stopped, and one with nothing new is a single small request', async () => {
  running = await openRelay();
  for (let id = 0; id < 12; id++) putRecord(running.relay, 'notes', note(id, 0));
  repliesLeft = 1;
  expect(await sync()).toBe(false);
  expect(await readLocal('position')).toMatchObject({ syncedAt: null });
  expect(await db.notes.count()).toBe(2);

  repliesLeft = Infinity;
  await sync();
  expect(replies.join('').match(/"kind":"notes"/g)).toHaveLength(12);
  await expect.poll(async () => ((replies = []), await sync(), replies.join('').length)).toBeLessThan(200);
  expect(replies).toHaveLength(1);
});

test('a page and its cursor are stored together or not at all', async () => {
  running = await openRelay();
  putRecord(running.relay, 'notes', note(1, 0));
  vi.spyOn(db.local, 'put').mockRejectedValueOnce(new DOMException('Full', 'QuotaExceededError'));
  expect(await sync()).toBe(false);
  expect([await db.notes.count(), await readLocal('position')]).toEqual([0, undefined]);
  expect(await sync()).toBe(true);
  expect(await db.notes.count()).toBe(1);
});

test('a resync keeps transcripts and waiting actions; another corpus takes the transcripts away', async () => {
  running = await openRelay();
  await sync();
  await db.transcripts.put({ id: 'episode:1', segments: [], savedAt: '' });
  await db.actions.add({ key: 'k', kind: 'job', label: '', method: 'POST', path: '', createdAt: '' });
  await db.notes.put(note(1, 0));
  await resync();
  expect([await db.notes.count(), await db.transcripts.count(), await db.actions.count()]).toEqual([0, 1, 1]);
  renewCorpusId(running.relay);
  await sync();
  expect([await db.transcripts.count(), await db.actions.count()]).toEqual([0, 1]);
});

test('what an older build had no table for is fetched again by the build that has one', async () => {
  running = await openRelay();
  putRecord(running.relay, 'notes', note(1, 0));
  putRecord(running.relay, 'playlists' as 'notes', note(2, 0));
  await sync();
  const position = await readLocal('position');
  expect(position?.skippedKinds).toEqual(['playlists']);

  await db.notes.clear();
  await db.local.put({ ...position, skippedKinds: ['notes'] }, 'position');
  await sync();
  expect(await db.notes.count()).toBe(1);
});
