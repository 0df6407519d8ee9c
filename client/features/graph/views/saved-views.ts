// Saved views as this device sees them: the relay's, with the changes that still wait to reach it.
import type { SavedView, ViewInput } from '../../../../shared/contract/graph.ts';
import { savedView } from '../../../../shared/discovery/graph/saved-view.ts';
import { act, newKey, type Outcome } from '../../../common/device/actions.ts';
import { db } from '../../../common/device/database.ts';
import { useLiveQuery } from '../../../common/device/live-query.ts';

export const saveView = (body: ViewInput): Promise<Outcome<unknown>> =>
  act('PUT /api/views/:id', { kind: 'view', label: `Save the view “${body.name}”`, params: { id: newKey() }, body });

export const deleteView = ({ id, name }: SavedView): Promise<Outcome<unknown>> =>
  act('DELETE /api/views/:id', { kind: 'view', label: `Delete the view “${name}”`, params: { id } });

async function readViews(): Promise<SavedView[]> {
  const views = new Map((await db.views.toArray()).map((view) => [view.id, view]));
  for (const { method, path, body, refusal } of await db.actions.where({ kind: 'view' }).toArray()) {
    const id = path.slice(path.lastIndexOf('/') + 1);
    if (refusal) continue;
    if (method === 'PUT') views.set(id, savedView(id, body as ViewInput));
    else views.delete(id);
  }
  return [...views.values()].sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
}

/** The saved views sorted by name, or undefined while they load. */
export const useSavedViews = (): SavedView[] | undefined =>
  useLiveQuery(() => db.transaction('r', db.views, db.actions, readViews));
