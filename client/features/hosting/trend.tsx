import type { ReactNode } from 'react';
import { CartesianGrid, Line, LineChart, ResponsiveContainer, Tooltip, YAxis } from 'recharts';
import type { MetricName, MetricsRun } from '../../../shared/contract/test-metrics.ts';
import { changeOf, decimal, METRIC_LABELS, showChange, showMetric } from '../../../shared/operations/test-metrics.ts';
import { count, date } from '../../../shared/platform/text/format.ts';

const TOOLTIP = { background: 'var(--surface)', border: '1px solid var(--line)', borderRadius: 'var(--radius-small)' };

/** Charts one metric over `runs`, which are oldest first. Renders nothing when no run measured it. */
export function Trend({ name, runs }: { name: MetricName; runs: MetricsRun[] }): ReactNode {
  const points = runs.flatMap(({ at, commit, metrics }) =>
    metrics[name] === null
      ? []
      : { value: metrics[name], label: [date(at), commit?.slice(0, 7)].filter(Boolean).join(' · ') },
  );
  const [first, before, last] = [points[0], points.at(-2), points.at(-1)];
  if (!first || !last) return null;
  const [label, latest] = [METRIC_LABELS[name], showMetric(name, last.value)];
  const isTally = name === 'failures' || name === 'flaky';
  return (
    <figure className="card column" aria-label={label}>
      <figcaption className="row apart">
        <span className="column tight">
          <strong>{label}</strong>
          <span className="muted small">
            {showChange(name, changeOf(name, last.value, before?.value ?? null)) || 'first figure'}
          </span>
        </span>
        <strong className="hosting-latest">{latest}</strong>
      </figcaption>
      {before && (
        <div
          role="img"
          aria-label={`From ${showMetric(name, first.value)} to ${latest} over ${count(points.length, 'run')}`}
        >
          <ResponsiveContainer height={isTally ? 64 : 110}>
            <LineChart data={points} accessibilityLayer={false} margin={{ top: 8, right: 6, bottom: 8, left: 0 }}>
              <CartesianGrid vertical={false} stroke="var(--line)" />
              <YAxis
                width="auto"
                domain={[isTally ? 0 : 'auto', 'auto']}
                tickCount={isTally ? 2 : 3}
                allowDecimals={name === 'coverage' || name === 'runtime'}
                tickFormatter={decimal}
                interval={0}
                tick={{ fill: 'var(--muted)', fontSize: 12 }}
                axisLine={false}
                tickLine={false}
              />
              <Tooltip
                contentStyle={TOOLTIP}
                labelFormatter={(index) => points[Number(index)]?.label}
                formatter={(value) => [showMetric(name, Number(value)), label]}
              />
              <Line dataKey="value" stroke="var(--accent)" strokeWidth={2} dot={false} isAnimationActive={false} />
            </LineChart>
          </ResponsiveContainer>
        </div>
      )}
    </figure>
  );
}
