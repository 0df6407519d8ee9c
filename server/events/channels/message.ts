// A message before a service's own format is applied, and what each format must provide.
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import type { EventType } from '../../../shared/events/event.ts';
import { paths } from '../../../shared/platform/paths.ts';

export interface Message extends Omit<RelayEvent, 'type' | 'read'> {
  type: EventType | 'summary' | 'test';
  /** The tag is shared by messages that replace each other. */
  tag: string | null;
}

export interface Links {
  /** Where the message is in the app. Null only when there is no relay. */
  app: string | null;
  /** The link to the event's own source, when that is outside the app. */
  source: string | null;
}

export function linksOf({ id, link }: Message, appUrl: string | null): Links {
  const path = link?.startsWith('/') ? link : null;
  return { app: appUrl && appUrl + (path ?? `${paths.alerts()}?event=${id}`), source: path ? null : link };
}

/** A message that is no event, and so is in no inbox. */
export function standaloneMessage(
  given: Pick<Message, 'id' | 'type' | 'severity' | 'title' | 'body' | 'link'> & { at?: string },
): Message {
  return { jobId: null, feedId: null, tag: null, ...given, at: given.at ?? new Date().toISOString() };
}

export interface Outgoing {
  url: URL;
  headers?: Record<string, string>;
  body: string | Buffer;
}

export interface Format {
  compose(message: Message, to: { url: URL; secret: string | null; links: Links }): Outgoing;
  /** Statuses which say that the address will never work again. */
  dead: number[];
  /** Statuses which say that this one message will never be accepted. Any other failure is tried again. */
  refused: number[];
}
