// Saved views. The phone chooses a view's id, so saving or deleting one twice does no harm.
import { z } from 'zod';
import { savedView } from '../../../shared/discovery/graph/saved-view.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { checked, route, type Route } from '../../platform/http/route.ts';
import { allRecords, getRecord, putRecord, removeRecord } from '../../platform/sync/records.ts';

const MAX_VIEWS = 500;
const viewId = z.string().regex(/^[\w-]{1,64}$/, 'must be up to 64 letters, digits, dashes or underscores');

export const viewRoutes: Route[] = [
  route('PUT /api/views/:id', ({ relay, param, body }) => {
    const view = savedView(checked(viewId, param('id'), "view's id"), body);
    if (!getRecord(relay, 'views', view.id) && allRecords(relay, 'views').length >= MAX_VIEWS)
      throw new Problem('too-many-views', `There are ${MAX_VIEWS} saved views already. Delete one first.`);
    putRecord(relay, 'views', view);
    return view;
  }),
  route('DELETE /api/views/:id', ({ relay, param }) => void removeRecord(relay, 'views', param('id'))),
];
