// Builds a notification's content from any push, however little of the push can be read.
import type { RelayEvent } from '../../shared/contract/alerts.ts';
import type { PushData, PushPayload } from '../../shared/events/push-payload.ts';
import { paths } from '../../shared/platform/paths.ts';

export interface PushContent {
  title: string;
  body: string;
  /** A path in the app, or an address outside it. */
  link: string;
  tag: string;
  badge: number | null;
  data: PushData | null;
}

interface Source {
  data?: { json(): unknown } | null;
  /** A notification that is on screen, or that Safari made of a declarative push. */
  notification?: { title: string; body: string; tag: string; data: unknown; navigate?: string } | null;
}

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

function payloadOf({ data, notification }: Source): Partial<PushPayload> {
  try {
    return Object(notification ? { notification } : data?.json()) as Partial<PushPayload>;
  } catch {
    return {};
  }
}

export function readPush(source: Source, origin = location.origin): PushContent {
  const own = Object(source.notification?.data) as Partial<PushContent>;
  if (typeof own.link === 'string') return own as PushContent;
  const payload = payloadOf(source);
  const { title, body, tag, navigate, data } = Object(payload.notification) as Partial<PushPayload['notification']>;
  const address = /^https?:\/\//.test(textOf(navigate)) ? textOf(navigate) : origin + paths.alerts();
  return {
    title: textOf(title) || 'Earshot',
    body: textOf(title) ? textOf(body) : 'Something happened. Open the app to see what.',
    link: address.startsWith(`${origin}/`) ? address.slice(origin.length) : address,
    tag: textOf(tag),
    badge: typeof payload.app_badge === 'number' ? payload.app_badge : null,
    data: data && textOf(data.id) && textOf(data.type) ? data : null,
  };
}

/** The event behind a notification, or null for a summary or a test, which are in no inbox. */
export function eventIn({ title, body, link, data }: PushContent): RelayEvent | null {
  if (!data || data.type === 'summary' || data.type === 'test') return null;
  const { id, type, severity, at, jobId, feedId } = data;
  return {
    id,
    type,
    severity,
    title,
    body,
    at,
    link: link.startsWith(paths.alerts()) ? null : link,
    jobId,
    feedId,
    read: false,
  };
}
