import type { RelayEvent } from '../contract/alerts.ts';
import type { Role } from '../platform/roles.ts';
import type { EventType } from './event.ts';

/** What a notification carries besides its words, for its buttons, its tap and its receipt. */
export interface PushData extends Pick<RelayEvent, 'id' | 'severity' | 'at' | 'jobId' | 'feedId'> {
  type: EventType | 'summary' | 'test';
  role: Role;
  subscriptionId: string;
  sentAt: string;
}

/** Declarative Web Push: Safari shows it by itself, and other browsers hand the same JSON to the service worker. */
export interface PushPayload {
  web_push: 8030;
  /** This flag wakes the worker in Safari too, which then reports that the push was shown. */
  mutable: true;
  app_badge: number;
  notification: {
    title: string;
    body: string;
    navigate: string;
    tag: string;
    data: PushData;
    /** Safari read these two fields here before May 2025. */
    mutable: true;
    app_badge: number;
  };
}
