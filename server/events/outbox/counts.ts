import type { DeliveryState } from '../../../shared/contract/outbox.ts';
import type { ChannelKind } from '../../../shared/events/channel.ts';
import type { Relay } from '../../platform/relay/relay.ts';

/** How many deliveries the log holds. Retention lowers these, so they are gauges. */
export function deliveryCounts({
  db,
}: Pick<Relay, 'db'>): { kind: ChannelKind | 'push'; state: DeliveryState; count: number }[] {
  return db.all(
    `SELECT kind, state, count(*) AS count FROM deliveries JOIN channels ON channels.id = channel_id
     GROUP BY kind, state`,
  );
}
