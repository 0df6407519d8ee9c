// Channels and deliveries as the API shows them. No address or key is among their fields.
import type { EventType, Severity } from './event.ts';

export const CHANNEL_KINDS = ['slack', 'discord', 'ntfy', 'home-assistant', 'webhook'] as const;
export type ChannelKind = (typeof CHANNEL_KINDS)[number];

export const KIND_NAMES: Record<ChannelKind, string> = {
  slack: 'Slack',
  discord: 'Discord',
  ntfy: 'ntfy',
  'home-assistant': 'Home Assistant',
  webhook: 'Webhook',
};

export interface Filter {
  /** Null for every type. */
  types: EventType[] | null;
  minSeverity: Severity;
}

/** What a channel and a device's push subscription have in common. */
export interface Destination extends Filter {
  id: string;
  name: string;
  host: string;
  state: 'working' | 'failing' | 'paused';
  /** Why it is failing or paused. */
  problem: string | null;
  acceptedAt: string | null;
  waiting: number;
  failed: number;
}

export interface Channel extends Destination {
  kind: ChannelKind;
}

export interface PushCheckup extends Destination {
  deviceId: string;
  /** As the device last reported them; null for a script. */
  installed: boolean | null;
  permission: 'granted' | 'denied' | 'default' | null;
  shownAt: string | null;
  /** The push service has accepted pushes that the device has had time to show, and has not. */
  notShown: boolean;
}

export interface TestResult {
  sent: boolean;
  detail: string;
}

export const DELIVERY_STATES = ['pending', 'sent', 'summarised', 'muted', 'failed'] as const;
export type DeliveryState = (typeof DELIVERY_STATES)[number];

export interface Delivery {
  id: string;
  channelId: string;
  channelName: string;
  eventId: string;
  title: string;
  at: string;
  state: DeliveryState;
  /** Oldest first. */
  attempts: { at: string; status: number | null; detail: string }[];
}
