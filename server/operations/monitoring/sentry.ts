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
import { Agent, interceptors } from 'undici';
import { request } from '../../platform/network/request.ts';
import { scrubberFor } from '../../platform/relay/log.ts';
import { VERSION } from '../../platform/relay/package.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { exceptionOf, type ErrorFacts } from './error-report.ts';

const TIMEOUT_MS = 10_000;
/** A fault in a loop would otherwise use up a month's quota in minutes. */
const REPORTS_PER_HOUR = 60;

export type Reporter = (error: ErrorFacts, where: string) => Promise<void>;

export function createReporter(
  { settings, log }: Pick<Relay, 'settings' | 'log'>,
  address: string,
  platform: 'node' | 'javascript',
): Reporter {
  const dsn = makeDsn(address);
  const scrub = scrubberFor(settings);
  const via = new Agent().compose(interceptors.redirect({ maxRedirections: 20 }));
  const transport = createTransport({ recordDroppedEvent: () => undefined }, async ({ body }) => {
    if (!dsn) throw new Error('The DSN is not valid.');
    const url = new URL(getEnvelopeEndpointWithUrlEncodedAuth(dsn));
    const { status, headers, body: reply } = await request(url, { method: 'POST', body, via, timeoutMs: TIMEOUT_MS });
    reply.destroy();
    if (status >= 300) log.warn({ status }, 'Sentry refused a report');
    // The transport reads these two itself.
    return { statusCode: status, headers: { 'x-sentry-rate-limits': null, 'retry-after': null, ...headers } };
  });

  let hour = { began: Date.now(), sent: new Set<string>() };
  return async (error, where) => {
    if (Date.now() - hour.began > 3_600_000) hour = { began: Date.now(), sent: new Set() };
    const facts = scrub(JSON.stringify({ exception: { values: [exceptionOf(error)] }, tags: { where } }));
    if (hour.sent.has(facts) || hour.sent.size === REPORTS_PER_HOUR) return;
    hour.sent.add(facts);
    const about = { event_id: uuid4(), timestamp: Date.now() / 1000, platform, release: `earshot@${VERSION}` };
    try {
      await transport.send(createEventEnvelope({ ...(JSON.parse(facts) as Event), ...about, level: 'error' }, dsn));
    } catch (failure) {
      log.warn({ err: failure }, 'could not reach Sentry');
    }
  };
}
