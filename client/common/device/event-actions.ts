// The actions that an event offers, which are the same on a notification and in the inbox.
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import { TYPE_FACTS } from '../../../shared/events/event-types.ts';
import type { EventType } from '../../../shared/events/event.ts';
import type { Role } from '../../../shared/platform/roles.ts';
import { act, type Outcome } from './actions.ts';

export const ACTION_LABELS = { retry: 'Retry job', log: 'Open log', snooze: 'Snooze 1 h' };
export type EventAction = keyof typeof ACTION_LABELS;

type Subject = Pick<RelayEvent, 'type' | 'severity' | 'jobId' | 'feedId'>;

/** An event's actions, most useful first, since a notification may have room for only two. */
export function actionsFor({ type, severity, jobId }: Subject, role: Role): EventAction[] {
  const offered: Record<EventAction, boolean> = {
    retry: role === 'operator' && jobId !== null && (type === 'job.failed' || type === 'job.cancelled'),
    log: jobId !== null && type.startsWith('job.'),
    snooze: role === 'operator' && severity !== 'info',
  };
  return (Object.keys(offered) as EventAction[]).filter((action) => offered[action]);
}

/** An action on its way, with its words for a message about how it went. */
export interface StartedAction {
  label: string;
  outcome: Promise<Outcome<unknown>>;
}

export function retryJob(id: string, title: string): StartedAction {
  const label = `Retry: ${title}`;
  return { label, outcome: act('POST /api/jobs/:id/retry', { kind: 'job', label, params: { id } }) };
}

/** A mute's end is fixed at the tap, so a request that waits offline does not start its hours late. */
export function muteAlerts(
  what: { type: EventType | null; feedId: string | null },
  hours: number | null,
): StartedAction {
  const until = hours === null ? null : new Date(Date.now() + hours * 3_600_000).toISOString();
  const body = { type: what.type, feedId: what.feedId, until };
  const label = `Mute ${what.type ? `“${TYPE_FACTS[what.type].label}”` : 'a show’s'} alerts`;
  return { label, outcome: act('POST /api/mutes', { kind: 'mute', label, body }) };
}
