// Sends errors to Sentry. Only the library's transport is used, so nothing is gathered unasked: no request, address,
// breadcrumb or variable. It is loaded at the first error.
import {
  createEventEnvelope,
  createTransport,
  getEnvelopeEndpointWithUrlEncodedAuth,
  makeDsn,
  uuid4,
  type Event,
} from '@sentry/core';
import { scrubberFor } from '../../platform/relay/log.ts';
import { VERSION } from '../../platform/relay/package.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { exceptionOf, type ErrorFacts } from './error-report.ts';

const TIMEOUT_MS = 10_000;
/** A fault in a loop would otherwise use up a month's quota in minutes. */
const REPORTS_AN_HOUR = 60;

export type Reporter = (error: ErrorFacts, where: string) => Promise<void>;

export function createReporter({ settings, log }: Relay, address: string, platform: 'node' | 'javascript'): Reporter {
  const dsn = makeDsn(address);
  const scrub = scrubberFor(settings);
  const transport = createTransport({ recordDroppedEvent: () => undefined }, async ({ body }) => {
    if (!dsn) throw new Error('The DSN is not valid.');
    const init = { method: 'POST', body: body as string, signal: AbortSignal.timeout(TIMEOUT_MS) };
    const response = await fetch(getEnvelopeEndpointWithUrlEncodedAuth(dsn), init);
    await response.body?.cancel();
    const limits = {
      'x-sentry-rate-limits': response.headers.get('x-sentry-rate-limits'),
      'retry-after': response.headers.get('retry-after'),
    };
    if (!response.ok) log.warn({ status: response.status }, 'Sentry refused a report');
    return { statusCode: response.status, headers: limits };
  });

  let hour = { began: Date.now(), sent: new Set<string>() };
  return async (error, where) => {
    if (Date.now() - hour.began > 3_600_000) hour = { began: Date.now(), sent: new Set() };
    const facts = scrub(JSON.stringify({ exception: { values: [exceptionOf(error)] }, tags: { where } }));
    if (hour.sent.has(facts) || hour.sent.size === REPORTS_AN_HOUR) return;
    hour.sent.add(facts);
    const about = { event_id: uuid4(), timestamp: Date.now() / 1000, platform, release: `earshot@${VERSION}` };
    try {
      await transport.send(createEventEnvelope({ ...(JSON.parse(facts) as Event), ...about, level: 'error' }, dsn));
    } catch (failure) {
      log.warn({ err: failure }, 'could not reach Sentry');
    }
  };
}
