import { jobsFeature } from '../corpus/jobs/feature.ts';
import { libraryFeature } from '../corpus/library/feature.ts';
import { listeningFeature } from '../corpus/listening/feature.ts';
import { mirrorFeature } from '../corpus/mirror/feature.ts';
import { stackFeature } from '../corpus/stack/feature.ts';
import { subscriptionsFeature } from '../corpus/subscriptions/feature.ts';
import { graphFeature } from '../discovery/graph/feature.ts';
import { searchFeature } from '../discovery/search/feature.ts';
import { watchesFeature } from '../discovery/watches/feature.ts';
import { eventsFeature } from '../events/feature.ts';
import { backupFeature } from '../operations/backup/feature.ts';
import { healthFeature } from '../operations/health/feature.ts';
import { hostingFeature } from '../operations/hosting/feature.ts';
import { monitoringFeature } from '../operations/monitoring/feature.ts';
import { testMetricsFeature } from '../operations/test-metrics/feature.ts';
import { accessFeature } from '../platform/access/feature.ts';
import { aboutRoutes } from '../platform/http/about.ts';
import type { Route } from '../platform/http/route.ts';
import type { Feature } from '../platform/relay/feature.ts';
import { syncFeature } from '../platform/sync/feature.ts';
import { budgetFeature } from '../understanding/budget/feature.ts';
import { modelsFeature } from '../understanding/models/feature.ts';

/** The features start in this order. */
export const FEATURES: Feature[] = [
  monitoringFeature,
  accessFeature,
  syncFeature,
  eventsFeature,
  budgetFeature,
  modelsFeature,
  stackFeature,
  mirrorFeature,
  subscriptionsFeature,
  jobsFeature,
  listeningFeature,
  libraryFeature,
  searchFeature,
  graphFeature,
  watchesFeature,
  healthFeature,
  hostingFeature,
  backupFeature,
  testMetricsFeature,
];

export const ROUTES: Route[] = [...aboutRoutes(() => ROUTES), ...FEATURES.flatMap((feature) => feature.routes)];
