import { useMemo } from 'react';
import { graphOf, type Graph } from '../../../../shared/discovery/graph/model.ts';
import { layoutOf } from '../../../../shared/discovery/graph/records.ts';
import { db } from '../../../common/device/database.ts';
import { useIsOnline, useSyncPosition } from '../../../common/device/hooks.ts';
import { useLiveQuery } from '../../../common/device/live-query.ts';
import { NO_GRAPH, type Source } from './source.ts';
import { useLayout } from './use-layout.ts';

const NO_LAYOUT = layoutOf([]);

async function unfold(ids: string[]): Promise<Graph> {
  const episodes = (await db.episodes.bulkGet(ids)).filter((episode) => episode !== undefined);
  return graphOf(episodes, { unfold: true });
}

/** The graph of this device's copy; null while it is being read or laid out. */
export function useCorpus(): Source | null {
  // A transaction of its own keeps a read out of Dexie's cache, which would copy every record.
  const cards = useLiveQuery(() => db.transaction('r', db.cards, () => db.cards.toArray()));
  const given = useLiveQuery(async () => layoutOf(await db.transaction('r', db.map, () => db.map.toArray())));
  // Episodes are sorted by when the relay added them, which is the order that its layout follows.
  const overview = useMemo(
    () => cards && graphOf(cards.toSorted((a, b) => Number(a.addedAt > b.addedAt) - Number(a.addedAt < b.addedAt))),
    [cards],
  );
  const [isBehind, isOnline] = [Boolean(useSyncPosition()?.remaining), useIsOnline()];
  const layout = useLayout(overview ?? NO_GRAPH, given ?? NO_LAYOUT, { paused: !given || (isBehind && isOnline) });
  return useMemo(() => (overview && given && layout ? { overview, layout, unfold } : null), [overview, given, layout]);
}
