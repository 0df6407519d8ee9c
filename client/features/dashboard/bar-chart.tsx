import type { ReactNode } from 'react';
import { Bar, BarChart, CartesianGrid, ReferenceLine, Tooltip, XAxis, YAxis } from 'recharts';

interface Series<Row> {
  name: string;
  /** A colour token's name. */
  token: string;
  value: (row: Row) => number;
}

interface Props<Row> {
  title: string;
  /** What the chart shows, in a sentence. */
  summary: string;
  rows: Row[];
  /** The heading of the table's first column. */
  by: string;
  label: (row: Row) => string;
  series: Series<Row>[];
  /** Formats a value. By default, values are shown as counts. */
  format?: (value: number) => string;
  limit?: { name: string; value: number };
}

const TICK = { fill: 'var(--muted)', fontSize: 12 };
const TOOLTIP = { background: 'var(--surface)', border: '1px solid var(--line)', borderRadius: 10, fontSize: 13 };

/** Stacked bars, with the same numbers as a table. */
export function Chart<Row>({ title, summary, rows, by, label, series, format, limit }: Props<Row>): ReactNode {
  const words = format ?? ((value: number) => value.toLocaleString('en-US'));
  const drawn = series.filter(({ value }, index) => index === 0 || rows.some((row) => value(row) > 0));
  const data = rows.map((row) => ({ label: label(row), values: drawn.map(({ value }) => value(row)) }));
  return (
    <figure className="card column dashboard-chart" aria-label={title}>
      <figcaption>
        <h3>{title}</h3>
        <p className="muted small">{summary}</p>
      </figcaption>
      <div aria-hidden>
        <BarChart
          responsive
          width="100%"
          height={180}
          data={data}
          accessibilityLayer={false}
          margin={{ top: 8, right: 8 }}
        >
          <CartesianGrid vertical={false} stroke="var(--line)" />
          <XAxis dataKey="label" tick={TICK} tickLine={false} stroke="var(--line)" minTickGap={24} />
          <YAxis
            width="auto"
            tick={TICK}
            tickLine={false}
            axisLine={false}
            allowDecimals={Boolean(format)}
            tickFormatter={words}
          />
          <Tooltip
            cursor={{ fill: 'var(--sunken)' }}
            contentStyle={TOOLTIP}
            separator=": "
            formatter={(value) => words(Number(value))}
            isAnimationActive={false}
          />
          {drawn.map(({ name, token }, index) => (
            <Bar
              key={name}
              name={name}
              dataKey={`values.${index}`}
              stackId="all"
              fill={`var(--${token})`}
              maxBarSize={36}
              isAnimationActive={false}
            />
          ))}
          {limit && (
            <ReferenceLine
              y={limit.value}
              ifOverflow="extendDomain"
              stroke="var(--bad)"
              strokeDasharray="4 4"
              label={{ ...TICK, value: limit.name, position: 'insideTopLeft' }}
            />
          )}
        </BarChart>
        {drawn.length > 1 && (
          <p className="dashboard-legend small muted">
            {drawn.map(({ name, token }) => (
              <span key={name}>
                <i style={{ background: `var(--${token})` }} /> {name}
              </span>
            ))}
          </p>
        )}
      </div>
      <details>
        <summary className="small">Show as a table</summary>
        <table>
          <thead>
            <tr>
              {[by, ...drawn.map(({ name }) => name)].map((name) => (
                <th key={name} scope="col">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {data.toReversed().map((row, index) => (
              <tr key={index}>
                <th scope="row">{row.label}</th>
                {row.values.map((value, column) => (
                  <td key={column}>{words(value)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </details>
    </figure>
  );
}
