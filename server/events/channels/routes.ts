import { isIP } from 'node:net';
import { z } from 'zod';
import { CHANNEL_KINDS, KIND_NAMES, type Channel, type ChannelKind } from '../../../shared/events/channel.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { pageQuery, pageThrough } from '../../platform/http/paging.ts';
import { found, route } from '../../platform/http/route.ts';
import { refusalOf } from '../../platform/network/addresses.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { pauseChannel, reviveChannel } from '../outbox/channel-health.ts';
import { replay } from '../outbox/deliveries.ts';
import { testChannel, wakeOutbox } from '../outbox/outbox.ts';
import { filterFields } from './filter.ts';
import { topicOf } from './ntfy.ts';
import { homeNetworkPolicy } from './send.ts';
import * as store from './store.ts';
import { newSigningSecret } from './webhook.ts';

const MOST_CHANNELS = 200;

type Stored = store.StoredChannel & { kind: ChannelKind };

const fields = z.object({
  url: z.string().trim().max(2000),
  name: z.string().trim().min(1).max(80).optional(),
  token: z
    .string()
    .trim()
    .regex(/^[!-~]{1,500}$/, 'must be one word of ASCII')
    .optional()
    .describe('An ntfy access token'),
  ...filterFields,
});

function checkedAddress(relay: Relay, kind: ChannelKind, given: string): string {
  const url = /^https?:\/\//i.test(given) ? URL.parse(given) : null;
  if (!url) throw new Problem('bad-channel-url', 'The address must start with https:// or http://.');
  const host = url.hostname.replace(/^\[|\]$/g, '');
  // A name is judged by what it resolves to, each time that it is used.
  const refusal = refusalOf(url, isIP(host) ? host : null, homeNetworkPolicy(relay));
  if (refusal) throw refusal;
  if (kind === 'ntfy' && !topicOf(url)) {
    const detail = 'An ntfy address ends in its topic of letters, digits, - and _, as https://ntfy.sh/my-topic does.';
    throw new Problem('bad-channel-url', detail);
  }
  return url.href;
}

const ownChannels = (relay: Relay): Stored[] =>
  store.allChannels(relay).filter((channel): channel is Stored => channel.kind !== 'push');

const channelAt = (relay: Relay, id: string): Stored =>
  found(
    ownChannels(relay).find((channel) => channel.id === id),
    'channel',
  );

const describe = (relay: Relay, channel: Stored): Channel => ({
  ...store.describeDestination(relay, channel),
  kind: channel.kind,
});

export const channelRoutes = [
  route({
    method: 'GET',
    path: '/api/channels',
    summary: 'The alert channels and how each is doing, without their addresses',
    access: 'operator',
    query: pageQuery,
    handle: ({ relay, query }) => {
      const { items, next } = pageThrough(ownChannels(relay), query, store.listKeyOf);
      return { items: items.map((channel) => describe(relay, channel)), next };
    },
  }),
  route({
    method: 'POST',
    path: '/api/channels',
    summary: "Add a channel. A webhook's signing secret is in this reply and no other",
    access: 'operator',
    body: fields.extend({ kind: z.enum(CHANNEL_KINDS) }),
    status: 201,
    handle: ({ relay, body: { kind, token, name = KIND_NAMES[kind], ...chosen } }) => {
      const url = checkedAddress(relay, kind, chosen.url);
      if (ownChannels(relay).length >= MOST_CHANNELS) {
        throw new Problem('too-many-channels', `A relay may have ${MOST_CHANNELS} channels. Remove one first.`);
      }
      const secret = kind === 'webhook' ? newSigningSecret() : undefined;
      const id = store.addChannel(relay, kind, { ...chosen, name, url, secret: secret ?? token ?? null });
      return { ...describe(relay, channelAt(relay, id)), secret };
    },
  }),
  route({
    method: 'PATCH',
    path: '/api/channels/:id',
    summary: 'Change a channel, or pause it. Resuming it, or giving it a new address, replays what it missed',
    access: 'operator',
    body: fields.partial().extend({ paused: z.boolean().optional() }),
    handle: ({ relay, param, body: { paused, token, ...change } }) => {
      const channel = channelAt(relay, param('id'));
      const url = change.url === undefined ? undefined : checkedAddress(relay, channel.kind, change.url);
      relay.db.transaction(() => {
        store.changeChannel(relay, channel, { ...change, url, secret: channel.kind === 'ntfy' ? token : undefined });
        if (paused) return pauseChannel(relay, channel.id, 'You paused it.');
        if (paused === undefined && !url && !token) return;
        reviveChannel(relay, channel.id);
        replay(relay, { channelId: channel.id });
      });
      wakeOutbox(relay, channel.id);
      return describe(relay, channelAt(relay, channel.id));
    },
  }),
  route({
    method: 'POST',
    path: '/api/channels/:id/test',
    summary: 'Send a test message to a channel now, and say how it went',
    access: 'operator',
    handle: ({ relay, param }) => testChannel(relay, channelAt(relay, param('id'))),
  }),
  route({
    method: 'DELETE',
    path: '/api/channels/:id',
    summary: 'Remove a channel and its deliveries',
    access: 'operator',
    handle: ({ relay, param }) => {
      const { id } = channelAt(relay, param('id'));
      store.removeChannel(relay, id);
      wakeOutbox(relay, id);
    },
  }),
];
