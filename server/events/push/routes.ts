import { pageThrough } from '../../platform/http/paging.ts';
import { checked, found, route, type Call } from '../../platform/http/route.ts';
import { allChannels, changeChannel, listKeyOf, removeChannel, type StoredChannel } from '../channels/store.ts';
import { resumeChannel } from '../outbox/channel-health.ts';
import { testChannel, wakeOutbox } from '../outbox/outbox.ts';
import { checkEndpoint, usableKeys } from './endpoint.ts';
import {
  checkupOf,
  recordPermission,
  recordShown,
  saveSubscription,
  subscriptionsOf,
  wasGone,
} from './subscriptions.ts';
import { pushKeys } from './vapid.ts';

/** An operator looks after every device's subscription, and a viewer only its own. */
function subscriptionsFor({ relay, caller }: Call): StoredChannel[] {
  if (caller.role !== 'operator') return subscriptionsOf(relay, caller.id);
  return allChannels(relay).filter(({ kind }) => kind === 'push');
}

const subscriptionAt = (call: Call & { param: (name: 'id') => string }): StoredChannel =>
  found(
    subscriptionsFor(call).find((subscription) => subscription.id === call.param('id')),
    'push subscription',
  );

export const pushRoutes = [
  route('GET /api/push/key', ({ relay }) => ({ key: pushKeys(relay).publicKey })),
  route('POST /api/push/subscriptions', async ({ relay, caller, body }) => {
    const { keys } = checked(usableKeys, body, 'body');
    checkEndpoint(body.endpoint, relay.settings.EARSHOT_ALLOW_HOSTS);
    // These libraries are loaded now, so that the first push does not wait for them.
    await Promise.all([import('web-push'), import('undici')]);
    const id = relay.db.transaction(() => {
      const saved = saveSubscription(relay, caller, { ...body, keys });
      if (saved.isFreshStart) resumeChannel(relay, saved.id);
      return saved.id;
    });
    wakeOutbox(relay, id);
    return { id, wasGone: wasGone(relay, body.endpoint) };
  }),
  route('GET /api/push/subscriptions', (call) => {
    const { items, next } = pageThrough(subscriptionsFor(call), call.query, listKeyOf);
    return { items: items.map((subscription) => checkupOf(call.relay, subscription)), next };
  }),
  route('PATCH /api/push/subscriptions/:id', (call) => {
    const { relay, body } = call;
    const subscription = subscriptionAt(call);
    relay.db.transaction(() => {
      changeChannel(relay, subscription, { types: body.types, minSeverity: body.minSeverity });
      if (body.permission) recordPermission(relay, subscription.id, body.permission);
      if (body.shown) recordShown(relay, subscription, Date.parse(body.shown));
    });
    return checkupOf(relay, subscriptionAt(call));
  }),
  route('POST /api/push/subscriptions/:id/test', (call) => testChannel(call.relay, subscriptionAt(call))),
  route('DELETE /api/push/subscriptions/:id', (call) => {
    const { id } = subscriptionAt(call);
    removeChannel(call.relay, id);
    wakeOutbox(call.relay, id);
  }),
];
