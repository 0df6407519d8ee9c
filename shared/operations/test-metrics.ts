import type { MetricName } from '../contract/test-metrics.ts';

export const METRIC_LABELS: Record<MetricName, string> = {
  runtime: 'Runtime',
  coverage: 'Coverage',
  test_count: 'Tests',
  failures: 'Failures',
  flaky: 'Flaky tests',
};
export const METRIC_NAMES = Object.keys(METRIC_LABELS) as MetricName[];

export const decimal = (value: number): string => value.toLocaleString('en-US', { maximumFractionDigits: 2 });

export function showMetric(name: MetricName, value: number | null): string {
  if (value === null) return 'unknown';
  return decimal(value) + (name === 'runtime' ? ' s' : name === 'coverage' ? '%' : '');
}

/** Runtime changes in percent, coverage in points and the rest in tests. Null when that cannot be said. */
export function changeOf(name: MetricName, now: number | null, before: number | null): number | null {
  if (now === null || before === null || (name === 'runtime' && before === 0)) return null;
  // The change is rounded, or 80.1 less 79.1 would be just over the one point that is allowed.
  return Number((name === 'runtime' ? (now / before - 1) * 100 : now - before).toFixed(8));
}

export function showChange(name: MetricName, change: number | null): string {
  if (change === null) return '';
  const amount = decimal(Math.abs(change));
  if (amount === '0') return 'no change';
  const unit = name === 'runtime' ? '%' : name === 'coverage' ? ` point${amount === '1' ? '' : 's'}` : '';
  return `${change > 0 ? 'up' : 'down'} ${amount}${unit}`;
}
