import { ExternalLink } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { Link } from 'react-router';
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import { TYPE_FACTS } from '../../../shared/events/event-types.ts';
import { db } from '../../common/device/database.ts';
import { useIsOperator } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { markRead } from '../../common/device/read-marks.ts';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Notice } from '../../common/ui/states.tsx';
import { toastFailure } from '../../common/ui/toast.ts';
import { EventActions, EventMark, usePageOf } from './event-parts.tsx';
import { MuteForm } from './mute-form.tsx';

function Details({ event, onClose }: { event: RelayEvent; onClose: () => void }): ReactNode {
  const { id, read, title, body, at, link, type, feedId } = event;
  const page = usePageOf(event);
  const isOperator = useIsOperator();
  useEffect(() => {
    if (!read) markRead({ ids: [id] }).catch(toastFailure);
  }, [id, read]);
  return (
    <>
      <div className="row">
        <EventMark event={event} />
        <div className="grow">
          <h3 dir="auto">{title}</h3>
          <p className="muted small">
            {new Date(at).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}
          </p>
        </div>
      </div>
      {body && (
        <p className="inbox-text" dir="auto">
          {body}
        </p>
      )}
      {page && (
        <Link className="button primary" to={page} replace>
          Open
        </Link>
      )}
      {link?.startsWith('http') && (
        <a className="button primary" href={link} target="_blank" rel="noreferrer">
          <ExternalLink size={18} aria-hidden /> <span className="one-line">Open on {new URL(link).hostname}</span>
        </a>
      )}
      <EventActions event={event} />
      {isOperator && (
        <details>
          <summary>Mute alerts like this</summary>
          <div className="column">
            <MuteForm type={type} feedId={feedId} onMuted={onClose} />
          </div>
        </details>
      )}
    </>
  );
}

export function EventSheet({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const event = useLiveQuery(async () => (await db.events.get(id)) ?? null, [id]);
  if (event === undefined) return null;
  return (
    <Sheet title={event ? TYPE_FACTS[event.type].label : 'Alert'} onClose={onClose}>
      {event ? (
        <Details event={event} onClose={onClose} />
      ) : (
        <Notice>This alert is not on this device. It has yet to arrive, or is older than the relay keeps.</Notice>
      )}
    </Sheet>
  );
}
