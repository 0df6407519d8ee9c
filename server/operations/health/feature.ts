import type { Feature } from '../../platform/relay/feature.ts';
import { sendHeartbeats, watchJobs, watchStack } from './watchers.ts';

export const healthFeature: Feature = {
  routes: [],
  start: (relay) => {
    watchStack(relay);
    watchJobs(relay);
    sendHeartbeats(relay);
  },
};
