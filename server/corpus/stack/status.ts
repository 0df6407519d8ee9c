import type { Relay } from '../../platform/relay/relay.ts';
import { putFact } from '../../platform/sync/records.ts';
import { stackOf } from './current.ts';

/** Tells phones what the stack is and can do. When nothing has changed it costs them nothing. */
export function publishStatus(relay: Relay): void {
  if (!relay.stopping.aborted) putFact(relay, 'stack', stackOf(relay).status());
}
