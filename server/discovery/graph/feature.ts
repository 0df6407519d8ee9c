import { Problem } from '../../../shared/platform/problem.ts';
import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { mapUpdater } from './map.ts';
import { viewRoutes } from './views.ts';

export const graphFeature: Feature = {
  start: mapUpdater,
  routes: [
    route('POST /api/graph/layout', async ({ relay }) => {
      if (!(await mapUpdater(relay).redraw()))
        throw new Problem('layout-failed', "The map could not be laid out. The relay's log says why.");
    }),
    ...viewRoutes,
  ],
};
