import { z } from 'zod';
import type { PushCheckup } from '../../../shared/events/channel.ts';
import { pageQuery, pageThrough } from '../../platform/http/paging.ts';
import { found, route, type Call } from '../../platform/http/route.ts';
import { filterFields } from '../channels/filter.ts';
import { allChannels, changeChannel, listKeyOf, removeChannel, type StoredChannel } from '../channels/store.ts';
import { reviveChannel } from '../outbox/channel-health.ts';
import { testChannel, wakeOutbox } from '../outbox/outbox.ts';
import { checkEndpoint, subscriptionSchema } from './endpoint.ts';
import { checkupOf, notePermission, noteShown, saveSubscription, subscriptionsOf, wasGone } from './subscriptions.ts';
import { pushKeys } from './vapid.ts';

/** An operator looks after every device's subscription, and a viewer only its own. */
function subscriptionsFor({ relay, caller }: Call): StoredChannel[] {
  if (caller.role !== 'operator') return subscriptionsOf(relay, caller.id);
  return allChannels(relay).filter(({ kind }) => kind === 'push');
}

const subscriptionAt = (call: Call): StoredChannel =>
  found(
    subscriptionsFor(call).find((subscription) => subscription.id === call.param('id')),
    'push subscription',
  );

export const pushRoutes = [
  route({
    method: 'GET',
    path: '/api/push/key',
    summary: 'The public key to subscribe with',
    access: 'viewer',
    handle: ({ relay }) => ({ key: pushKeys(relay).publicKey }),
  }),
  route({
    method: 'POST',
    path: '/api/push/subscriptions',
    summary: 'Store or renew a push subscription. `wasGone` says that its service has ended this endpoint before',
    access: 'viewer',
    body: subscriptionSchema,
    status: 201,
    handle: async ({ relay, caller, body }) => {
      checkEndpoint(body.endpoint, relay.settings.EARSHOT_ALLOW_HOSTS);
      // Loaded now, so that the first push does not wait for them.
      await Promise.all([import('web-push'), import('undici')]);
      const id = relay.db.transaction(() => {
        const saved = saveSubscription(relay, caller, body);
        if (saved.isFreshStart) reviveChannel(relay, saved.id);
        return saved.id;
      });
      wakeOutbox(relay, id);
      return { id, wasGone: wasGone(relay, body.endpoint) };
    },
  }),
  route({
    method: 'GET',
    path: '/api/push/subscriptions',
    summary: "The push check-up: every device's for an operator, and its own for a viewer",
    access: 'viewer',
    query: pageQuery,
    handle: (call) => {
      const { items, next } = pageThrough(subscriptionsFor(call), call.query, listKeyOf);
      return { items: items.map((subscription) => checkupOf(call.relay, subscription)), next };
    },
  }),
  route({
    method: 'PATCH',
    path: '/api/push/subscriptions/:id',
    summary:
      "Change a subscription's filter, or report its permission, or the time at which the last push it showed was sent",
    access: 'viewer',
    body: z.object({
      ...filterFields,
      permission: z.enum(['granted', 'denied', 'default']).optional(),
      shown: z.iso.datetime().optional(),
    }),
    handle: (call): PushCheckup => {
      const { relay, body } = call;
      const subscription = subscriptionAt(call);
      relay.db.transaction(() => {
        changeChannel(relay, subscription, { types: body.types, minSeverity: body.minSeverity });
        if (body.permission) notePermission(relay, subscription.id, body.permission);
        if (body.shown) noteShown(relay, subscription, Date.parse(body.shown));
      });
      return checkupOf(relay, subscriptionAt(call));
    },
  }),
  route({
    method: 'POST',
    path: '/api/push/subscriptions/:id/test',
    summary: 'Send a test push now, and say whether its service took it',
    access: 'viewer',
    handle: (call) => testChannel(call.relay, subscriptionAt(call)),
  }),
  route({
    method: 'DELETE',
    path: '/api/push/subscriptions/:id',
    summary: 'Stop pushes to a subscription',
    access: 'viewer',
    handle: (call) => {
      const { id } = subscriptionAt(call);
      removeChannel(call.relay, id);
      wakeOutbox(call.relay, id);
    },
  }),
];
