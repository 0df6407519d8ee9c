import { Problem } from '../../../shared/platform/problem.ts';
import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { stackOf } from '../stack/current.ts';
import { describeListener } from './speed.ts';

export const listeningFeature: Feature = {
  routes: [
    route('GET /api/listening', ({ relay }) => {
      const { can, label } = stackOf(relay).status();
      if (!can.listen) throw new Problem('stack-cannot-run', `${label} makes its own transcripts.`);
      return describeListener(relay);
    }),
  ],
};
