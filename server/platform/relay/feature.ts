import type { Route } from '../http/route.ts';
import type { Relay } from './relay.ts';

/** What an area adds to the relay. */
export interface Feature {
  routes: Route[];
  /**
   * Begins the feature's background work, once the relay listens. It returns at once: start-up does not wait for the
   * work.
   */
  start?: (relay: Relay) => void;
}
