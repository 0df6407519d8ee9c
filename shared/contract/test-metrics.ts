// Test results from any repository's CI.
import { z } from 'zod';
import { time, type Declarations } from './declaration.ts';

/** What a test run measured. Null is unknown. */
const measured = z.object({
  runtime: z.number().nullable().describe('In seconds.'),
  coverage: z.number().nullable().describe('In percent of lines.'),
  test_count: z.number().nullable(),
  failures: z.number().nullable(),
  flaky: z.number().nullable().describe('Tests that passed only when tried again.'),
});
export type TestMetrics = z.infer<typeof measured>;
export type MetricName = keyof TestMetrics;

export const metricAlertSchema = z
  .object({ metric: z.string(), severity: z.enum(['warning', 'error']), message: z.string() })
  .meta({ id: 'MetricAlert' });
export type MetricAlert = z.infer<typeof metricAlertSchema>;

/** One report of a repository's test metrics. */
export const metricsRunSchema = z
  .object({
    id: z.string(),
    at: time,
    repository: z.string().nullable(),
    branch: z.string().nullable(),
    commit: z.string().nullable(),
    link: z.string().nullable(),
    metrics: measured,
    alerts: z.array(metricAlertSchema),
  })
  .meta({ id: 'MetricsRun' });
export type MetricsRun = z.infer<typeof metricsRunSchema>;

/** Shell scripts and `jq` often write a number as text, with its unit. */
function measure(unit: string, max = Number.MAX_SAFE_INTEGER): z.ZodDefault<z.ZodType<number | null>> {
  const spelled = new RegExp(`^\\s*\\d+(\\.\\d+)?\\s*(${unit})?\\s*$`);
  const read = (value: unknown): unknown =>
    typeof value === 'string' && spelled.test(value) ? parseFloat(value) : (value ?? null);
  return z.preprocess(read, z.number({ error: 'must be a number' }).min(0).max(max).nullable()).default(null);
}

export const testMetrics = z.object({
  runtime: measure('s'),
  coverage: measure('%', 100),
  test_count: measure(''),
  failures: measure(''),
  flaky: measure(''),
});

const name = z.string().max(200).nullish();
const alert = metricAlertSchema.extend({ metric: z.string().max(50), message: z.string().max(500) });

/** What `earshot metrics compare` sends or prints, or just what `earshot metrics collect` prints. */
const report = testMetrics.extend({
  current: testMetrics.optional(),
  baseline: testMetrics.nullish(),
  alerts: z.array(alert).max(20).optional(),
  repository: name,
  branch: name,
  commit: name,
  link: z
    .url({ protocol: /^https?$/ })
    .max(500)
    .nullish(),
});

export const TEST_METRICS_ROUTES = {
  'POST /hooks/metrics': {
    summary: "Record a CI run's test metrics, and raise an event if they regressed",
    access: 'hook',
    body: report,
    maxBytes: 64 * 2 ** 10,
    status: 202,
    reply: metricsRunSchema,
  },
} satisfies Declarations;
