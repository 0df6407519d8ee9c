// Decides which channels get an event, and writes a delivery for each.
import { EventEmitter } from 'node:events';
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import type { DeliveryState } from '../../../shared/contract/outbox.ts';
import { rankOf } from '../../../shared/events/event.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { isMuted } from '../alerts/silence.ts';
import { allChannels, filterOf, isForPeople, type StoredChannel } from '../channels/store.ts';
import { addDelivery, retryGroupNow, wasToldOf } from './deliveries.ts';

interface Raised {
  event: RelayEvent;
  position: number;
  tag: string | null;
  notTo?: string;
}

/** Emits `arrival` once a pending delivery is committed. */
export const arrivalsOf = perRelay(
  () => new EventEmitter<{ arrival: [channelId: string, deliveryId: number, event: RelayEvent] }>(),
);

function wants(relay: Pick<Relay, 'db'>, channel: StoredChannel, { event, tag, notTo }: Raised): boolean {
  const { types, minSeverity } = filterOf(channel);
  if (channel.id === notTo || (types && !types.includes(event.type))) return false;
  if (rankOf(event.severity) >= rankOf(minSeverity)) return true;
  // A recovery is only `info`, yet whoever heard of the failure needs it.
  return (event.type === 'stack.up' || event.type === 'alert.resolved') && wasToldOf(relay, channel.id, tag);
}

export function enqueue(relay: Relay, raised: Raised): void {
  const { event, position, tag } = raised;
  const channels = allChannels(relay).filter((channel) => wants(relay, channel, raised));
  const muted = channels.some(isForPeople) && isMuted(relay, event);
  for (const channel of channels) {
    // What a paused channel misses is kept as failed, so that it can be replayed.
    const state: DeliveryState = muted && isForPeople(channel) ? 'muted' : channel.paused ? 'failed' : 'pending';
    const id = addDelivery(relay, channel.id, position, rankOf(event.severity), state);
    if (state !== 'pending') continue;
    if (tag && channel.problem) retryGroupNow(relay, channel.id, tag);
    relay.db.afterCommit(() => arrivalsOf(relay).emit('arrival', channel.id, id, event));
  }
}
