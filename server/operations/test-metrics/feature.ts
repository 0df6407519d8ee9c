// Takes test results from any repository's CI, keeps their history and raises an event when they get worse.
import type { BodyOf } from '../../../shared/contract/routes.ts';
import { testMetrics, type MetricsRun } from '../../../shared/contract/test-metrics.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { raiseEvent } from '../../events/alerts/raise.ts';
import { newId, sha256 } from '../../platform/access/secrets.ts';
import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { allRecords, putRecord, removeRecord } from '../../platform/sync/records.ts';
import { alertsFor, isBlank, regressionEvent } from './compare.ts';

const MAX_RUNS = { aRepository: 200, inAll: 2000 };

function recordRun(relay: Relay, body: BodyOf<'POST /hooks/metrics'>): MetricsRun {
  const metrics = body.current ?? testMetrics.parse(body);
  if (isBlank(metrics) && !body.alerts) {
    throw new Problem('invalid-request', 'The body has none of runtime, coverage, test_count, failures and flaky.');
  }
  const [repository, branch, commit] = [body.repository || null, body.branch || null, body.commit || null];
  // A report sent twice is one run. With no commit, equal figures may well be two.
  const id = commit ? sha256(JSON.stringify([repository, commit, metrics])).slice(0, 18) : newId();
  const history = allRecords(relay, 'metrics').sort((a, b) => b.at.localeCompare(a.at));
  const known = history.find((run) => run.id === id);
  if (known) return known;

  const own = history.filter((run) => run.repository === repository);
  const baseline = body.baseline ?? own.find((run) => run.branch === branch)?.metrics ?? null;
  // The time is always later than the last run's, so that the history has one order.
  const at = new Date(Math.max(Date.now(), Date.parse(history[0]?.at ?? '0') + 1)).toISOString();
  const alerts = body.alerts ?? alertsFor(metrics, baseline);
  const run = { id, at, repository, branch, commit, link: body.link ?? null, metrics, alerts };
  relay.db.transaction(() => {
    putRecord(relay, 'metrics', run);
    for (const old of [...own.slice(MAX_RUNS.aRepository - 1), ...history.slice(MAX_RUNS.inAll - 1)]) {
      removeRecord(relay, 'metrics', old.id);
    }
    if (alerts.length > 0) raiseEvent(relay, { ...regressionEvent(run), key: `metrics:${id}`, link: paths.tests() });
  });
  return run;
}

export const testMetricsFeature: Feature = {
  routes: [route('POST /hooks/metrics', ({ relay, body }) => recordRun(relay, body))],
};
