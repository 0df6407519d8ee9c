// Caches every episode's card in memory for the screens that need them all. Only changed cards are read again.
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import { db, readLocal } from './database.ts';
import { useLiveQuery } from './live-query.ts';

interface CardCache {
  copyId: string | undefined;
  revision: number;
  cards: EpisodeCard[];
}

let cache: CardCache | undefined;

/** Sorts newest first, with undated episodes last. */
function newestFirst(a: EpisodeCard, b: EpisodeCard): number {
  const [first, second] = [a.publishedAt ?? '', b.publishedAt ?? ''];
  return (first === second ? a.id < b.id : first > second) ? -1 : 1;
}

async function changedSince(before: CardCache): Promise<EpisodeCard[]> {
  const changed = await db.episodes.where('revision').above(before.revision).primaryKeys();
  if (changed.length === 0 && (await db.cards.count()) === before.cards.length) return before.cards;
  const unchanged = new Set(await db.cards.toCollection().primaryKeys());
  for (const id of changed) unchanged.delete(id);
  const fresh = (await db.cards.bulkGet(changed)).filter((card) => card !== undefined);
  return [...before.cards.filter(({ id }) => unchanged.has(id)), ...fresh].sort(newestFirst);
}

/** Every card, newest first. The same array comes back for as long as nothing has changed, so never modify it. */
export function readAllCards(): Promise<EpisodeCard[]> {
  return db.transaction('r', db.local, db.episodes, db.cards, async () => {
    const copyId = (await readLocal('position'))?.copyId;
    const revision = Number((await db.episodes.orderBy('revision').lastKey()) ?? 0);
    const before = cache?.copyId === copyId ? cache : undefined;
    const cards = before ? await changedSince(before) : (await db.cards.toArray()).sort(newestFirst);
    cache = { copyId, revision, cards };
    return cards;
  });
}

/** Every card, or undefined while they load. */
export const useAllCards = (): EpisodeCard[] | undefined => useLiveQuery(readAllCards);
