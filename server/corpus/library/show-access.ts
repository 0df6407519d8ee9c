import type { FetchOptions } from '../../platform/network/guarded-fetch.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { feedAccess } from '../subscriptions/subscriptions.ts';

/** How a show's own files are fetched. The fetcher sends a private feed's password to that feed's origin only. */
export function accessOfShow(
  relay: Pick<Relay, 'db' | 'settings'>,
  showId: string,
): Pick<FetchOptions, 'allowHosts' | 'credentials'> {
  return { allowHosts: relay.settings.EARSHOT_ALLOW_HOSTS, credentials: feedAccess(relay, showId)?.credentials };
}
