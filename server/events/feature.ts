import type { Feature } from '../platform/relay/feature.ts';
import { repeat } from '../platform/relay/relay.ts';
import { pruneEvents } from './alerts/inbox.ts';
import { inboxRoutes } from './alerts/routes.ts';
import { channelRoutes } from './channels/routes.ts';
import { removeChannel } from './channels/store.ts';
import { pollGitHub } from './hooks/github-poll.ts';
import { hookRoutes } from './hooks/routes.ts';
import { startOutbox } from './outbox/outbox.ts';
import { outboxRoutes } from './outbox/routes.ts';
import { pushRoutes } from './push/routes.ts';
import { subscriptionsOf } from './push/subscriptions.ts';
import { pushKeys } from './push/vapid.ts';

const PRUNE_EVERY_MS = 60_000;

export const eventsFeature: Feature = {
  routes: [...inboxRoutes, ...pushRoutes, ...channelRoutes, ...outboxRoutes, ...hookRoutes],
  start: (relay) => {
    pushKeys(relay);
    startOutbox(relay);
    relay.signals.on('revoked', (deviceId) => {
      for (const { id } of subscriptionsOf(relay, deviceId)) removeChannel(relay, id);
    });
    repeat(relay, 'prune events', PRUNE_EVERY_MS, () => pruneEvents(relay));
    pollGitHub(relay);
  },
};
