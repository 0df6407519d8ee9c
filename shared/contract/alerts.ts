// The two ways to ask for silence. Neither touches the inbox or a generic webhook.
import type { EventType } from '../events/event.ts';

export interface QuietHours {
  /** `HH:MM` in the operator's time zone. */
  from: string;
  to: string;
  /** The least severity that still comes through. */
  allow: 'warning' | 'error' | 'none';
}

/** With both a type and a feed, it covers only events that have both. */
export interface Mute {
  id: string;
  type: EventType | null;
  feedId: string | null;
  /** Null until it is removed. */
  until: string | null;
}
