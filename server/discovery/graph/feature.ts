import { Problem } from '../../../shared/platform/problem.ts';
import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { mapUpdater } from './map.ts';
import { viewRoutes } from './views.ts';

export const graphFeature: Feature = {
  start: mapUpdater,
  routes: [
    route({
      method: 'POST',
      path: '/api/graph/layout',
      summary: 'Finds the clusters again and lays the whole graph out anew; answers when that is done',
      access: 'operator',
      handle: async ({ relay }) => {
        if (!(await mapUpdater(relay).redraw()))
          throw new Problem('layout-failed', "The map could not be laid out. The relay's log says why.");
      },
    }),
    ...viewRoutes,
  ],
};
