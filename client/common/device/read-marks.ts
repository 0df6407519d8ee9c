// Records which events have been read. A mark counts on this device at once, and is stored until the relay has it. A
// viewer may not change the relay's marks, so its marks stay on its own device.
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import { BADGE_WINDOW } from '../../../shared/events/event.ts';
import { shareRun } from '../../../shared/platform/share-run.ts';
import { api } from './api.ts';
import { db, readLocal } from './database.ts';
import { sync } from './sync.ts';

const MOST_IDS = 1000;

interface Marks {
  ids: string[];
  /** Every event up to this time is read. */
  upTo: string | null;
}

const storedMarks = async (): Promise<Marks> =>
  ((await db.local.get('read-marks')) as Marks | undefined) ?? { ids: [], upTo: null };

function changeMarks(change: (marks: Marks) => Marks): Promise<unknown> {
  return db.transaction('rw', db.local, async () => db.local.put(change(await storedMarks()), 'read-marks'));
}

export async function loadUnreadPredicate(): Promise<(event: RelayEvent) => boolean> {
  const { ids, upTo } = await storedMarks();
  const marked = new Set(ids);
  return ({ id, at, read }) => !read && !marked.has(id) && at > (upTo ?? '');
}

export async function recentUnread(): Promise<RelayEvent[]> {
  const isUnread = await loadUnreadPredicate();
  return (await db.events.orderBy('at').reverse().limit(BADGE_WINDOW).toArray()).filter(isUnread);
}

/** Sends the stored marks. It never rejects, and marks that cannot be sent now are sent the next time. */
export const sendReadMarks = shareRun(async (): Promise<void> => {
  try {
    const sent = await storedMarks();
    if ((sent.ids.length === 0 && !sent.upTo) || (await readLocal('session'))?.role !== 'operator') return;
    await api('POST /api/events/read', { body: sent });
    if (!(await sync())) return;
    await changeMarks(({ ids, upTo }) => ({
      ids: ids.filter((id) => !sent.ids.includes(id)),
      upTo: upTo === sent.upTo ? null : upTo,
    }));
  } catch {
    // The marks are still stored.
  }
});

export async function markRead(added: Partial<Marks>): Promise<void> {
  await changeMarks(({ ids, upTo }) => ({
    ids: [...new Set([...ids, ...(added.ids ?? [])])].slice(-MOST_IDS),
    upTo: added.upTo ?? upTo,
  }));
  await sendReadMarks();
}

/** Only installed apps on iOS and desktop Chrome have a badge. */
export async function showBadge(unread: number): Promise<void> {
  await navigator.setAppBadge?.(unread).catch(() => undefined);
}
