// Runs a sender for each channel, from the relay's start to its end.
import { setMaxListeners } from 'node:events';
import type { TestResult } from '../../../shared/contract/channels.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { newId } from '../../platform/access/secrets.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { standaloneMessage } from '../channels/message.ts';
import { send } from '../channels/send.ts';
import { allChannels, getChannel, type StoredChannel } from '../channels/store.ts';
import { recordOutcome } from './channel-health.ts';
import { ChannelSender } from './channel-sender.ts';
import { retryNow } from './deliveries.ts';
import { arrivalsOf } from './enqueue.ts';

/** How long shutdown waits for an answer that is on its way, which spares its receiver a repeat. */
const GRACE_MS = 1000;

const outboxOf = perRelay(() => ({ senders: new Map<string, ChannelSender>(), abandon: new AbortController() }));

function senderOf(relay: Relay, channelId: string): ChannelSender {
  const { senders, abandon } = outboxOf(relay);
  const sender = senders.get(channelId) ?? new ChannelSender(relay, channelId, abandon.signal);
  senders.set(channelId, sender);
  return sender;
}

/** Has one channel, or all, check its deliveries now, and stops the senders of removed channels. */
export function wakeOutbox(relay: Relay, channelId?: string): void {
  const ids = allChannels(relay).map(({ id }) => id);
  const { senders } = outboxOf(relay);
  for (const [id, sender] of senders) {
    if (ids.includes(id)) continue;
    senders.delete(id);
    void sender.stop();
  }
  for (const id of ids) if (id === (channelId ?? id)) senderOf(relay, id).tryNow();
}

export function startOutbox(relay: Relay): void {
  const { senders, abandon } = outboxOf(relay);
  setMaxListeners(0, abandon.signal);
  arrivalsOf(relay).on('arrival', (channelId, deliveryId, event) =>
    senderOf(relay, channelId).arrived(deliveryId, event),
  );
  for (const { id } of allChannels(relay)) retryNow(relay, id);
  wakeOutbox(relay);
  relay.onStop(async () => {
    const late = setTimeout(() => abandon.abort(), GRACE_MS);
    await Promise.all([...senders.values()].map((sender) => sender.stop()));
    clearTimeout(late);
  });
}

/** Sends a message past the queue, filters and quiet hours, and says how it went. A success drains the backlog. */
export async function testChannel(relay: Relay, tested: StoredChannel): Promise<TestResult> {
  const message = standaloneMessage({
    id: `test_${newId()}`,
    type: 'test',
    severity: 'info',
    title: 'Test from Earshot',
    body: `If you can read this, alerts reach ${tested.name}.`,
    link: paths.settings(tested.kind === 'push' ? 'notifications' : 'channels'),
  });
  const sentAt = Date.now();
  const outcome = await send(relay, tested, message, sentAt, relay.stopping);
  const sent = outcome.verdict === 'sent';
  const channel = getChannel(relay, tested.id);
  if (channel?.url === tested.url) relay.db.transaction(() => recordOutcome(relay, channel, outcome, sentAt, 1));
  if (sent) wakeOutbox(relay, tested.id);
  const unproven = sent && tested.kind === 'home-assistant';
  return {
    sent,
    detail: unproven
      ? 'Sent. Home Assistant answers the same whether or not it knows the webhook, so check that your automation ran.'
      : outcome.detail,
  };
}
