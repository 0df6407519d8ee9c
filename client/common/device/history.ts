// The subjects opened lately. They stay on this device: never synced, never exported.
import { db } from './database.ts';

export interface HistoryEntry {
  id: string;
  label: string;
  at: string;
}

const MAX_OPENED = 100;

/** The subjects that were opened, latest first. */
export async function readHistory(): Promise<HistoryEntry[]> {
  return ((await db.local.get('history')) as HistoryEntry[] | undefined) ?? [];
}

export async function addToHistory(id: string, label: string): Promise<void> {
  await db.transaction('rw', db.local, async () => {
    const others = (await readHistory()).filter((opened) => opened.id !== id);
    await db.local.put([{ id, label, at: new Date().toISOString() }, ...others].slice(0, MAX_OPENED), 'history');
  });
}

export const clearHistory = (): Promise<void> => db.local.delete('history');
