// Judges a run's test metrics against a baseline.
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import type { MetricAlert, MetricName, MetricsRun, TestMetrics } from '../../../shared/contract/test-metrics.ts';
import { changeOf, METRIC_LABELS, showChange, showMetric } from '../../../shared/operations/test-metrics.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { count } from '../../../shared/platform/text/format.ts';

export const isBlank = (metrics: TestMetrics): boolean => Object.values(metrics).every((value) => value === null);

/** An alert needs a value over its threshold: percent for runtime, points for coverage, tests for the rest. */
const THRESHOLDS: Record<string, number> = {
  'runtime.warning': 10,
  'runtime.error': 20,
  'coverage.warning': Infinity,
  'coverage.error': 1,
  'failures.warning': Infinity,
  'failures.error': 0,
  'flaky.warning': 0,
  'flaky.error': 5,
  'test_count.warning': Infinity,
  'test_count.error': Infinity,
};

/** Takes changes such as `runtime.warning=15` and `flaky.error=off`. */
export function thresholdsWith(changes: string[]): Record<string, number> {
  const thresholds = { ...THRESHOLDS };
  for (const change of changes.flatMap((each) => each.split(/[\s,]+/)).filter(Boolean)) {
    const [, name = '', value] = /^(.+)=(off|\d+(?:\.\d+)?)%?$/.exec(change) ?? [];
    if (!Object.hasOwn(THRESHOLDS, name)) {
      const detail = `"${change}" is not a threshold. Write NAME=NUMBER or NAME=off, with one of: ${Object.keys(THRESHOLDS).join(', ')}.`;
      throw new Problem('bad-threshold', detail);
    }
    thresholds[name] = value === 'off' ? Infinity : Number(value);
  }
  return thresholds;
}

/** How much worse the metric is, in its threshold's unit, and that in words. */
function worsening(name: MetricName, now: number, before: number | null): [number, string] | null {
  if (name === 'failures') return [now, `${count(now, 'test')} failed.`];
  if (name === 'flaky') return [now, `${count(now, 'test')} passed only when tried again.`];
  const change = changeOf(name, now, before);
  if (change === null) return null;
  const label = name === 'test_count' ? 'The number of tests' : METRIC_LABELS[name];
  const words = `${label} is ${showChange(name, change)}, from ${showMetric(name, before)} to ${showMetric(name, now)}.`;
  return [name === 'runtime' ? change : -change, words];
}

export function alertsFor(current: TestMetrics, baseline: TestMetrics | null, thresholds = THRESHOLDS): MetricAlert[] {
  return (Object.entries(current) as [MetricName, number | null][]).flatMap(([metric, now]) => {
    const worse = now === null ? null : worsening(metric, now, baseline?.[metric] ?? null);
    if (!worse) return [];
    const severities = ['error', 'warning'] as const;
    const severity = severities.find((each) => worse[0] > (thresholds[`${metric}.${each}`] ?? Infinity));
    return severity ? [{ metric, severity, message: worse[1] }] : [];
  });
}

export function regressionEvent({
  repository,
  alerts,
}: Pick<MetricsRun, 'repository' | 'alerts'>): Pick<RelayEvent, 'type' | 'severity' | 'title' | 'body'> {
  return {
    type: 'metrics.regressed',
    severity: alerts.some(({ severity }) => severity === 'error') ? 'error' : 'warning',
    title: `Tests got worse${repository ? ` in ${repository}` : ''}`,
    body: alerts.map(({ message }) => message).join(' '),
  };
}
