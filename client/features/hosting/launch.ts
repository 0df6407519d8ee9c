// Hands uncaught errors to the relay, when it has Sentry set up. The app itself loads nothing of Sentry's.
import type { Deployment } from '../../../shared/contract/hosting.ts';
import { api } from '../../common/device/api.ts';
import { db } from '../../common/device/database.ts';

let reportsLeft = 10;

async function report(error: unknown): Promise<void> {
  // A `Problem` has a status. It is a refusal or a lost connection rather than a bug, so it is not reported.
  if (!(error instanceof Error) || 'status' in error) return;
  const deployment = (await db.facts.get('place'))?.value as Deployment | undefined;
  if (!deployment?.reportsErrors || reportsLeft-- <= 0) return;
  const { name, message, stack = '' } = error;
  await api('POST /api/errors', {
    body: {
      name,
      message: message.slice(0, 300),
      stack: stack.replace(message, '').slice(0, 6000),
    },
  });
}

function listener(event: ErrorEvent | PromiseRejectionEvent): void {
  if (!event.defaultPrevented) report('reason' in event ? event.reason : event.error).catch(() => undefined);
}

export function launchErrorReports(): void {
  addEventListener('error', listener);
  addEventListener('unhandledrejection', listener);
}
