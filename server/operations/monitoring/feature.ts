import { route } from '../../platform/http/route.ts';
import type { Feature } from '../../platform/relay/feature.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import type { ErrorFacts } from './error-report.ts';
import { registryOf } from './metrics.ts';
import type { Reporter } from './sentry.ts';

function lazyReporter(
  relay: Pick<Relay, 'settings' | 'log'>,
  dsn: string | undefined,
  platform: 'node' | 'javascript',
): Reporter {
  let loading: Promise<Reporter> | undefined;
  return async (...report) => {
    if (!dsn) return;
    loading ??= import('./sentry.ts').then(({ createReporter }) => createReporter(relay, dsn, platform));
    // If it were rethrown, a failure here would be a fault to report, and so on for ever.
    await loading.then((send) => send(...report)).catch((err: unknown) => relay.log.warn({ err }, 'could not report'));
  };
}

const appReporter = perRelay((relay) =>
  lazyReporter(relay, relay.settings.EARSHOT_SENTRY_APP_DSN ?? relay.settings.EARSHOT_SENTRY_DSN, 'javascript'),
);

export const monitoringFeature: Feature = {
  start: (relay) => {
    registryOf(relay);
    const report = lazyReporter(relay, relay.settings.EARSHOT_SENTRY_DSN, 'node');
    relay.signals.on('fault', (error, where) => void report(Object(error) as ErrorFacts, where));
  },
  routes: [
    route('GET /metrics', async ({ relay, response }) => {
      const registry = registryOf(relay);
      const text = await registry.metrics();
      response.set('Content-Type', registry.contentType).end(text);
    }),
    route('POST /api/errors', ({ relay, body }) => void appReporter(relay)(body, 'app')),
  ],
};
