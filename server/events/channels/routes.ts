import { isIP } from 'node:net';
import type { Channel } from '../../../shared/contract/channels.ts';
import { KIND_NAMES, type ChannelKind } from '../../../shared/events/channel.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import { pageThrough } from '../../platform/http/paging.ts';
import { found, route } from '../../platform/http/route.ts';
import { refusalOf } from '../../platform/network/addresses.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { pauseChannel, resumeChannel } from '../outbox/channel-health.ts';
import { replay } from '../outbox/deliveries.ts';
import { testChannel, wakeOutbox } from '../outbox/outbox.ts';
import { topicOf } from './ntfy.ts';
import { homeNetworkPolicy } from './send.ts';
import * as store from './store.ts';
import { newSigningSecret } from './webhook.ts';

const MOST_CHANNELS = 200;

type Stored = store.StoredChannel & { kind: ChannelKind };

function checkedAddress(relay: Pick<Relay, 'settings'>, kind: ChannelKind, given: string): string {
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

const ownChannels = (relay: Pick<Relay, 'db'>): Stored[] =>
  store.allChannels(relay).filter((channel): channel is Stored => channel.kind !== 'push');

const channelAt = (relay: Pick<Relay, 'db'>, id: string): Stored =>
  found(
    ownChannels(relay).find((channel) => channel.id === id),
    'channel',
  );

const describe = (relay: Pick<Relay, 'db'>, channel: Stored): Channel => ({
  ...store.describeDestination(relay, channel),
  kind: channel.kind,
});

export const channelRoutes = [
  route('GET /api/channels', ({ relay, query }) => {
    const { items, next } = pageThrough(ownChannels(relay), query, store.listKeyOf);
    return { items: items.map((channel) => describe(relay, channel)), next };
  }),
  route('POST /api/channels', ({ relay, body: { kind, token, name = KIND_NAMES[kind], ...chosen } }) => {
    const url = checkedAddress(relay, kind, chosen.url);
    if (ownChannels(relay).length >= MOST_CHANNELS) {
      throw new Problem('too-many-channels', `A relay may have ${MOST_CHANNELS} channels. Remove one first.`);
    }
    const secret = kind === 'webhook' ? newSigningSecret() : undefined;
    const id = store.addChannel(relay, kind, { ...chosen, name, url, secret: secret ?? token ?? null });
    return { ...describe(relay, channelAt(relay, id)), secret };
  }),
  route('PATCH /api/channels/:id', ({ relay, param, body: { paused, token, ...change } }) => {
    const channel = channelAt(relay, param('id'));
    const url = change.url === undefined ? undefined : checkedAddress(relay, channel.kind, change.url);
    relay.db.transaction(() => {
      store.changeChannel(relay, channel, { ...change, url, secret: channel.kind === 'ntfy' ? token : undefined });
      if (paused) return pauseChannel(relay, channel.id, 'You paused it.');
      if (paused === undefined && !url && !token) return;
      resumeChannel(relay, channel.id);
      replay(relay, { channelId: channel.id });
    });
    wakeOutbox(relay, channel.id);
    return describe(relay, channelAt(relay, channel.id));
  }),
  route('POST /api/channels/:id/test', ({ relay, param }) => testChannel(relay, channelAt(relay, param('id')))),
  route('DELETE /api/channels/:id', ({ relay, param }) => {
    const { id } = channelAt(relay, param('id'));
    store.removeChannel(relay, id);
    wakeOutbox(relay, id);
  }),
];
