import type { MetricAlert, MetricName, TestMetrics } from '../../../shared/contract/test-metrics.ts';
import {
  changeOf,
  METRIC_LABELS,
  METRIC_NAMES,
  showChange,
  showMetric,
} from '../../../shared/operations/test-metrics.ts';

export interface Comparison {
  current: TestMetrics;
  baseline: TestMetrics | null;
  alerts: MetricAlert[];
  notes: string[];
}

const RECOMMENDATIONS: Record<MetricName, string> = {
  runtime: 'Look for new slow tests and fixed waits. Shared runners vary, so run it again before you dig.',
  coverage: 'Add tests for the code that this change adds, or delete what nothing uses.',
  test_count: 'Check that no test file was dropped from the run by accident.',
  failures: 'Fix the failing tests before merging.',
  flaky: 'Make the flaky tests wait for a condition, and give each its own data and ports.',
};
const BADGES = { error: '🔴 Error', warning: '🟡 Warning' };

/** A note can hold a file's name, which must not become a mention, a link or markup. */
const plain = (text: string): string => text.replace(/[\\`*_[\]<>|@#]/g, (mark) => `&#${mark.charCodeAt(0)};`);

export function markdownOf({ current, baseline, alerts, notes }: Comparison): string {
  const alertOn = (name: MetricName): MetricAlert | undefined => alerts.find(({ metric }) => metric === name);
  const rows = METRIC_NAMES.map((name) => {
    const [now, before, alert] = [current[name], baseline?.[name] ?? null, alertOn(name)];
    const change = showChange(name, changeOf(name, now, before));
    const status = alert ? BADGES[alert.severity] : now === null ? '' : 'OK';
    return `| ${METRIC_LABELS[name]} | ${showMetric(name, now)} | ${showMetric(name, before)} | ${change} | ${status} |`;
  });
  const findings = [
    '### Alerts',
    alerts.map(({ severity, message }) => `- ${BADGES[severity]}: ${message}`).join('\n'),
    '### Recommendations',
    METRIC_NAMES.flatMap((name) => (alertOn(name) ? `- ${RECOMMENDATIONS[name]}` : [])).join('\n'),
  ];
  return [
    '## Test metrics',
    ['| Metric | Current | Baseline | Change | Status |', '| --- | ---: | ---: | --- | --- |', ...rows].join('\n'),
    ...notes.map((note) => `> Note: ${plain(note)}`),
    ...(alerts.length > 0 ? findings : ['No alerts.']),
  ].join('\n\n');
}
