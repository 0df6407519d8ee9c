import type { AddressPolicy } from '../../platform/network/addresses.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { composePush, PUSH_ANSWERS } from '../push/compose.ts';
import { FORMATS } from './formats.ts';
import { linksOf, type Message } from './message.ts';
import { post, type Outcome } from './post.ts';
import type { StoredChannel } from './store.ts';

/** For addresses that the operator gave. A push endpoint comes from any viewer, and gets no such trust. */
export const homeNetworkPolicy = ({ settings }: Pick<Relay, 'settings'>): AddressPolicy => ({
  allowHosts: settings.EARSHOT_ALLOW_HOSTS,
  homeNetwork: true,
});

/** One attempt, in the channel's own format. */
export async function send(
  relay: Relay,
  channel: StoredChannel,
  message: Message,
  sentAt: number,
  abandon: AbortSignal,
): Promise<Outcome> {
  if (channel.kind === 'push') {
    const outgoing = await composePush(relay, channel, message, sentAt);
    return post(outgoing, PUSH_ANSWERS, { allowHosts: relay.settings.EARSHOT_ALLOW_HOSTS }, abandon);
  }
  const format = FORMATS[channel.kind];
  const to = { url: new URL(channel.url), secret: channel.secret, links: linksOf(message, relay.publicUrl) };
  return post(format.compose(message, to), format, homeNetworkPolicy(relay), abandon);
}
