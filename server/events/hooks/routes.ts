import type { HookSetup } from '../../../shared/contract/hooks.ts';
import { hookSecret, originOf } from '../../platform/access/authenticate.ts';
import { route, type Route } from '../../platform/http/route.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { inNextCommit } from '../alerts/group-commit.ts';
import { raiseEvent, type NewEvent } from '../alerts/raise.ts';
import { alertGroupSchema, eventsOfAlertGroup, isSignedByGrafana } from './firing-alerts.ts';
import { eventOfGitHubHook } from './github-hook.ts';
import { pollingOf } from './github-poll.ts';
import { eventFromSender, sentEventSchema } from './sent-event.ts';

/** Resolves once they are all on disk, which is when a hook may be acknowledged. */
async function store(relay: Relay, events: NewEvent[]): Promise<{ ids: string[] }> {
  return { ids: await inNextCommit(relay, () => events.map((event) => raiseEvent(relay, event).id)) };
}

const sentEventRoute = (path: string, access: Route['access'], summary: string): Route =>
  route({
    method: 'POST',
    path,
    summary,
    access,
    body: sentEventSchema,
    status: 202,
    handle: ({ relay, body, request }) =>
      inNextCommit(relay, () => raiseEvent(relay, eventFromSender(body, request.get('idempotency-key')))),
  });

const alertGroupRoute = (path: string, summary: string, isSigned?: Route['isSigned']): Route =>
  route({
    method: 'POST',
    path,
    summary,
    access: 'hook',
    body: alertGroupSchema,
    status: 202,
    isSigned,
    handle: ({ relay, body }) => store(relay, eventsOfAlertGroup(body)),
  });

function hookOriginOf({ settings, publicUrl }: Relay, seenAs: string): string {
  if (!settings.CODESPACE_NAME) return settings.EARSHOT_PUBLIC_URL ?? seenAs;
  // Each port of a codespace has a name of its own.
  return settings.EARSHOT_HOOK_PORT ? publicUrl.replace(/-\d+\./, `-${settings.EARSHOT_HOOK_PORT}.`) : publicUrl;
}

export const hookRoutes = [
  sentEventRoute('/hooks/event', 'hook', 'Raise an event. The same `key` is one event'),
  sentEventRoute('/api/events', 'operator', 'Raise an event as `/hooks/event` does, with an operator token'),
  alertGroupRoute('/hooks/alertmanager', "Alertmanager's webhook: an event for each alert that fires or resolves"),
  alertGroupRoute(
    '/hooks/grafana',
    "Grafana's webhook, which may be signed: an event for each alert that fires or resolves",
    (secret, request, bytes) => isSignedByGrafana(secret, request.headers, bytes),
  ),
  route({
    method: 'POST',
    path: '/hooks/github',
    summary: "GitHub's signed `workflow_run` and `deployment_status` hooks, as JSON or a form",
    access: 'hook',
    status: 202,
    handle: ({ relay, request, bytes }) => {
      const event = eventOfGitHubHook(relay.settings, request.get('x-github-event'), bytes);
      return store(relay, event ? [event] : []);
    },
  }),
  route({
    method: 'GET',
    path: '/api/hooks',
    summary: 'The address and secret to give senders, and how polling GitHub is going',
    access: 'operator',
    handle: ({ relay, request }): HookSetup => ({
      url: `${hookOriginOf(relay, originOf(request))}/hooks`,
      port: relay.settings.EARSHOT_HOOK_PORT ?? null,
      secret: hookSecret(relay),
      github: pollingOf(relay),
    }),
  }),
];
