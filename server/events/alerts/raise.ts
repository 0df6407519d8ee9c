// The one way in for events: the event and its deliveries are stored together, once for each key.
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import { TYPE_FACTS } from '../../../shared/events/event-types.ts';
import { rankOf, type EventType, type Severity } from '../../../shared/events/event.ts';
import { sha256 } from '../../platform/access/secrets.ts';
import { perRelay, type Relay } from '../../platform/relay/relay.ts';
import { getRecord, putRecord } from '../../platform/sync/records.ts';
import { enqueue } from '../outbox/enqueue.ts';
import { clip } from './clip.ts';
import { safeLink } from './links.ts';

const MAX_TITLE = 300;
const MAX_BODY = 8000;

export interface NewEvent {
  /** The same key is the same event, however often it is raised. */
  key: string;
  type: EventType;
  title: string;
  body?: string | null;
  /** The default is the type's own severity. */
  severity?: Severity | null;
  /** A path in the app, or an http(s) address. Anything else is left out. */
  link?: string | null;
  jobId?: string | null;
  feedId?: string | null;
  /**
   * Where a channel supports it, an event replaces the one before it in its group, as a recovery replaces its failure.
   */
  group?: string | null;
  /** A channel to leave out, because the event says that it does not work. */
  notTo?: string;
}

const digest = (text: string): string => sha256(text).slice(0, 24);

/** Removes control characters, direction overrides and halves of characters, which services refuse or obey. */
function tidy(text: string, limit: number): string {
  const clean = text
    .slice(0, limit * 2)
    .replace(/\r\n?/g, '\n')
    .replace(/[^\P{Cc}\n\t]|[\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, '')
    .trim();
  return clean.length > limit ? clip(clean, limit) : clean;
}

/** Phones order events by time, so no two of a burst get the same millisecond. */
const clockOf = perRelay(() => {
  let last = 0;
  return (): string => {
    const now = Date.now();
    last = now <= last && last - now < 5000 ? last + 1 : now;
    return new Date(last).toISOString();
  };
});

/** Joins the caller's transaction, if there is one. Nothing is sent before that commits. */
export function raiseEvent(relay: Relay, given: NewEvent): RelayEvent {
  const id = `evt_${digest(given.key)}`;
  return relay.db.transaction(() => {
    const known = getRecord(relay, 'events', id);
    if (known) return known;
    const event: RelayEvent = {
      id,
      type: given.type,
      severity: given.severity ?? TYPE_FACTS[given.type].severity,
      title: tidy(given.title, MAX_TITLE).replace(/\s+/g, ' ') || TYPE_FACTS[given.type].label,
      body: tidy(given.body ?? '', MAX_BODY),
      at: clockOf(relay)(),
      link: safeLink(given.link),
      jobId: given.jobId ?? null,
      feedId: given.feedId ?? null,
      read: false,
    };
    const tag = given.group ? digest(given.group) : null;
    const sql = 'INSERT INTO events (id, type, rank, feed_id, tag, at) VALUES (?, ?, ?, ?, ?, ?)';
    const position = relay.db.get<{ position: number }>(
      `${sql} RETURNING position`,
      id,
      event.type,
      rankOf(event.severity),
      event.feedId,
      tag,
      event.at,
    )?.position;
    putRecord(relay, 'events', event);
    enqueue(relay, { event, position: Number(position), tag, notTo: given.notTo });
    return event;
  });
}
