// What /metrics says. Every label's values come from a fixed list, so no id, address or title can become one.
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { stackOf } from '../../corpus/stack/current.ts';
import { deliveryCounts } from '../../events/outbox/counts.ts';
import { VERSION } from '../../platform/relay/package.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { spentToday } from '../../understanding/budget/costs.ts';
import { backupHistory } from '../backup/scheduler.ts';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'];
const JOB_STATES = ['queued', 'running', 'succeeded', 'failed', 'cancelled'];
const STATUS_CLASSES = ['2xx', '3xx', '4xx', '5xx'];
/** These routes stay open for as long as a phone listens, so their time says nothing of speed. */
const STREAMS = /^\/api\/live$|\/audio/;

type Sample = [labels: Record<string, string>, value: number];

function countRequests({ signals }: Pick<Relay, 'signals'>, registers: Registry[]): void {
  const requests = new Counter({
    name: 'earshot_http_requests_total',
    help: 'Requests answered, by route pattern and status class.',
    labelNames: ['method', 'route', 'status'],
    registers,
  });
  const responses = new Counter({
    name: 'earshot_http_responses_total',
    help: 'Requests answered, by status class alone. Each starts at zero, so the first error shows as an increase.',
    labelNames: ['status'],
    registers,
  });
  const times = new Histogram({
    name: 'earshot_http_request_duration_seconds',
    help: 'Time to answer a request, by route pattern.',
    labelNames: ['route'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10],
    registers,
  });
  for (const status of STATUS_CLASSES) responses.inc({ status }, 0);
  signals.on('answered', ({ method, route, status: code, seconds }) => {
    const status = STATUS_CLASSES[Math.floor(code / 100) - 2] ?? '5xx';
    requests.inc({ method: METHODS.includes(method) ? method : 'other', route, status });
    responses.inc({ status });
    if (!STREAMS.test(route)) times.observe({ route }, seconds);
  });
}

export const registryOf = perRelay((relay) => {
  const { db, settings, signals } = relay;
  const registry = new Registry();
  const registers = [registry];
  /** Declares a gauge whose value is read when it is scraped. */
  const gauge = (name: string, help: string, read: () => number | Sample[], labelNames: string[] = []): Gauge =>
    new Gauge({
      name,
      help,
      labelNames,
      registers,
      collect() {
        const samples = read();
        this.reset();
        for (const sample of typeof samples === 'number' ? [[{}, samples] as Sample] : samples) this.set(...sample);
      },
    });
  const one = (sql: string, ...values: string[]): number => db.get<{ n: number | null }>(sql, ...values)?.n ?? 0;
  const records = 'SELECT count(*) AS n FROM records WHERE kind = ?';

  countRequests(relay, registers);
  const faults = new Counter({ name: 'earshot_faults_total', help: 'Unexpected failures in the relay.', registers });
  signals.on('fault', () => faults.inc());
  const changes = new Counter({
    name: 'earshot_sync_changes_total',
    help: 'Records written or removed for phones to copy, by kind.',
    labelNames: ['kind'],
    registers,
  });
  signals.on('record', (kind) => changes.inc({ kind }));

  const jobsIn = (state: string): Sample => [{ state }, one(`${records} AND body ->> 'state' = ?`, 'jobs', state)];
  const deliveries = (): Sample[] => deliveryCounts(relay).map(({ count, ...labels }) => [labels, count]);
  const backedUpAt = (): number => Date.parse(backupHistory(relay).succeededAt ?? '') / 1000 || 0;

  gauge('earshot_build_info', "Always 1; the label is Earshot's version.", () => [[{ version: VERSION }, 1]], [
    'version',
  ]);
  gauge('earshot_jobs', 'Jobs on record, by state.', () => JOB_STATES.map(jobsIn), ['state']);
  gauge('earshot_episodes', 'Episodes in the library.', () => one(`${records} AND body IS NOT NULL`, 'episodes'));
  gauge('earshot_cost_today_usd', "Spent in the operator's day so far.", () => spentToday(relay));
  gauge('earshot_budget_usd', 'The daily budget.', () => settings.EARSHOT_DAILY_BUDGET_USD);
  gauge('earshot_deliveries', 'Deliveries in the log, by kind of channel and state.', deliveries, ['kind', 'state']);
  gauge('earshot_sync_revision', 'The newest revision.', () => one('SELECT max(revision) AS n FROM records'));
  gauge('earshot_stack_up', '1 when the stack can be used.', () => Number(!stackOf(relay).status().problem));
  gauge('earshot_backup_success_timestamp_seconds', 'When a backup last succeeded; 0 if none has.', backedUpAt);
  gauge('process_resident_memory_bytes', 'Resident memory.', () => process.memoryUsage.rss());
  gauge('process_start_time_seconds', 'When the relay started.', () => Math.round(performance.timeOrigin / 1000));
  return registry;
});
