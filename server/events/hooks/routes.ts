import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import { hookSecret, originOf } from '../../platform/access/authenticate.ts';
import { route, type CallTo } from '../../platform/http/route.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { inNextCommit } from '../alerts/group-commit.ts';
import { raiseEvent, type NewEvent } from '../alerts/raise.ts';
import { eventsOfAlertGroup, isSignedByGrafana } from './firing-alerts.ts';
import { eventOfGitHubHook } from './github-hook.ts';
import { pollingOf } from './github-poll.ts';
import { eventFromSender } from './sent-event.ts';

/** Stores events. It resolves once they are all on disk, which is when a hook may be acknowledged. */
async function store(relay: Relay, events: NewEvent[]): Promise<{ ids: string[] }> {
  return { ids: await inNextCommit(relay, () => events.map((event) => raiseEvent(relay, event).id)) };
}

function raiseSentEvent({
  relay,
  body,
  request,
}: CallTo<'POST /hooks/event' | 'POST /api/events'>): Promise<RelayEvent> {
  const event = eventFromSender(body, request.get('idempotency-key'));
  return inNextCommit(relay, () => raiseEvent(relay, event));
}

function hookOriginOf({ settings, publicUrl }: Pick<Relay, 'settings' | 'publicUrl'>, seenAs: string): string {
  if (!settings.CODESPACE_NAME) return settings.EARSHOT_PUBLIC_URL ?? seenAs;
  // Each port of a codespace has a name of its own.
  return settings.EARSHOT_HOOK_PORT ? publicUrl.replace(/-\d+\./, `-${settings.EARSHOT_HOOK_PORT}.`) : publicUrl;
}

export const hookRoutes = [
  route('POST /hooks/event', raiseSentEvent),
  route('POST /api/events', raiseSentEvent),
  route('POST /hooks/alertmanager', ({ relay, body }) => store(relay, eventsOfAlertGroup(body))),
  {
    ...route('POST /hooks/grafana', ({ relay, body }) => store(relay, eventsOfAlertGroup(body))),
    isSigned: isSignedByGrafana,
  },
  route('POST /hooks/github', ({ relay, request, bytes }) => {
    const event = eventOfGitHubHook(relay.settings, request.get('x-github-event'), bytes);
    return store(relay, event ? [event] : []);
  }),
  route('GET /api/hooks', ({ relay, request }) => ({
    url: `${hookOriginOf(relay, originOf(request))}/hooks`,
    port: relay.settings.EARSHOT_HOOK_PORT ?? null,
    secret: hookSecret(relay),
    github: pollingOf(relay),
  })),
];
