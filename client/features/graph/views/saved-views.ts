// Saved views as this device sees them: the relay's, with the changes that still wait to reach it.
import type { ViewInput } from '../../../../shared/contract/graph.ts';
import type { SavedView } from '../../../../shared/discovery/graph/records.ts';
import { savedView } from '../../../../shared/discovery/graph/saved-view.ts';
import { act, newKey } from '../../../common/device/actions.ts';
import { db } from '../../../common/device/database.ts';
import { useLiveQuery } from '../../../common/device/live-query.ts';

const ROUTE = '/api/views/';

export const saveView = (body: ViewInput): ReturnType<typeof act> =>
  act({ kind: 'view', label: `Save the view “${body.name}”`, method: 'PUT', path: ROUTE + newKey(), body });

export const deleteView = ({ id, name }: SavedView): ReturnType<typeof act> =>
  act({ kind: 'view', label: `Delete the view “${name}”`, method: 'DELETE', path: ROUTE + id });

async function readViews(): Promise<SavedView[]> {
  const views = new Map((await db.views.toArray()).map((view) => [view.id, view]));
  for (const { method, path, body, refusal } of await db.actions.where({ kind: 'view' }).toArray()) {
    const id = path.slice(ROUTE.length);
    if (refusal) continue;
    if (method === 'PUT') views.set(id, savedView(id, body as ViewInput));
    else views.delete(id);
  }
  return [...views.values()].sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
}

/** By name; undefined while they load. */
export const useSavedViews = (): SavedView[] | undefined =>
  useLiveQuery(() => db.transaction('r', db.views, db.actions, readViews));
