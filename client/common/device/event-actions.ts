// What can be done about an event. A notification's buttons and the inbox offer the same.
import type { Role } from '../../../shared/contract/access.ts';
import type { Mute } from '../../../shared/contract/alerts.ts';
import { TYPE_FACTS } from '../../../shared/events/event-types.ts';
import type { EventType, RelayEvent } from '../../../shared/events/event.ts';

export const ACTION_LABELS = { retry: 'Retry job', log: 'Open log', snooze: 'Snooze 1 h' };
export type EventAction = keyof typeof ACTION_LABELS;

type Subject = Pick<RelayEvent, 'type' | 'severity' | 'jobId' | 'feedId'>;

/** The most useful first, since a notification may have room for only two. */
export function actionsFor({ type, severity, jobId }: Subject, role: Role): EventAction[] {
  const offered: Record<EventAction, boolean> = {
    retry: role === 'operator' && jobId !== null && (type === 'job.failed' || type === 'job.cancelled'),
    log: jobId !== null && type.startsWith('job.'),
    snooze: role === 'operator' && severity !== 'info',
  };
  return (Object.keys(offered) as EventAction[]).filter((action) => offered[action]);
}

/** As `act` takes it. */
interface Request {
  kind: string;
  label: string;
  method: 'POST';
  path: string;
  body?: unknown;
}

export function retryRequest(jobId: string, title: string): Request {
  return {
    kind: 'job',
    label: `Retry: ${title}`,
    method: 'POST',
    path: `/api/jobs/${encodeURIComponent(jobId)}/retry`,
  };
}

/** The end is fixed at the tap, so a request that waits offline does not start its hours late. */
export function muteRequest(what: { type: EventType | null; feedId: string | null }, hours: number | null): Request {
  const until = hours === null ? null : new Date(Date.now() + hours * 3_600_000).toISOString();
  const body: Omit<Mute, 'id'> = { type: what.type, feedId: what.feedId, until };
  const label = `Mute ${what.type ? `“${TYPE_FACTS[what.type].label}”` : 'a show’s'} alerts`;
  return { kind: 'mute', label, method: 'POST', path: '/api/mutes', body };
}
