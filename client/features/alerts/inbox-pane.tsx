import { Bell, CheckCheck, Ellipsis, ListFilter } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link, useLocation, useNavigate, useSearchParams } from 'react-router';
import type { RelayEvent } from '../../../shared/contract/alerts.ts';
import { TYPE_FACTS } from '../../../shared/events/event-types.ts';
import { EVENT_TYPES, type EventType } from '../../../shared/events/event.ts';
import { ago } from '../../../shared/platform/text/format.ts';
import { db } from '../../common/device/database.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { loadUnreadPredicate, markRead } from '../../common/device/read-marks.ts';
import { Button, Chip, IconButton } from '../../common/ui/controls.tsx';
import { Empty, Loading } from '../../common/ui/states.tsx';
import { toastFailure } from '../../common/ui/toast.ts';
import './alerts.css';
import { EventActions, EventMark, markEventRead, usePageOf } from './event-parts.tsx';
import { EventSheet } from './event-sheet.tsx';
import { TypeSelect } from './filter-fields.tsx';
import { useUnreadCount } from './unread.ts';

const PAGE = 50;

/** Finds the events that pass the filters, with `read` as this device knows it. */
async function findEvents(
  type: EventType | null,
  onlyUnread: boolean,
  onlyProblems: boolean,
  limit: number,
): Promise<RelayEvent[]> {
  const isUnread = await loadUnreadPredicate();
  const all = type ? db.events.where('[type+at]').between([type, ''], [type, '\uffff']) : db.events.orderBy('at');
  const found = await all
    .reverse()
    .filter((event) => (!onlyUnread || isUnread(event)) && (!onlyProblems || event.severity !== 'info'))
    .limit(limit)
    .toArray();
  return found.map((event) => ({ ...event, read: !isUnread(event) }));
}

async function markAllRead(): Promise<void> {
  await markRead({ upTo: (await db.events.orderBy('at').last())?.at });
}

function Row({ event, sheet }: { event: RelayEvent; sheet: string }): ReactNode {
  const { title, body, type, at, read, severity } = event;
  const page = usePageOf(event);
  const navigate = useNavigate();
  const Title = read ? 'span' : 'strong';
  return (
    <li className="inbox-row">
      <Link
        className="item"
        to={page ?? sheet}
        state={page ? null : 'over-inbox'}
        onClick={() => read || markEventRead(event)}
      >
        <EventMark event={event} />
        <span className="grow column tight">
          <Title className="clamp" dir="auto">
            {title}
          </Title>
          {body && (
            <span className="clamp inbox-text muted small" dir="auto">
              {body}
            </span>
          )}
          <span className="muted small">
            {!read && <span className="inbox-unread" role="img" aria-label="Unread" />}
            {TYPE_FACTS[type].label} · {ago(at)}
          </span>
        </span>
      </Link>
      <IconButton
        icon={Ellipsis}
        label={`More about: ${title}`}
        onClick={() => void navigate(sheet, { state: 'over-inbox' })}
      />
      {!read && severity !== 'info' && <EventActions event={event} />}
    </li>
  );
}

export default function InboxPane(): ReactNode {
  // The filters are in the address, so Back returns to them.
  const [query, setQuery] = useSearchParams();
  const { state } = useLocation() as { state: unknown };
  const navigate = useNavigate();
  const [limit, setLimit] = useState(PAGE);
  const type = EVENT_TYPES.find((each) => each === query.get('type')) ?? null;
  const [onlyUnread, onlyProblems, openId] = [query.has('unread'), query.has('problems'), query.get('event')];
  const events = useLiveQuery(
    () => findEvents(type, onlyUnread, onlyProblems, limit + 1),
    [type, onlyUnread, onlyProblems, limit],
  );
  const unread = useUnreadCount();

  const changed = (name: string, value: string | null): URLSearchParams =>
    new URLSearchParams([...[...query].filter(([each]) => each !== name), ...(value ? [[name, value]] : [])]);
  const set = (name: string, value: string | null): void => setQuery(changed(name, value), { replace: true });
  const closeSheet = (): void => (state === 'over-inbox' ? void navigate(-1) : set('event', null));
  const isFiltered = Boolean(type) || onlyUnread || onlyProblems;

  if (!events) return <Loading />;
  return (
    <>
      {(events.length > 0 || isFiltered) && (
        <div className="inbox-filters row">
          <Chip pressed={onlyUnread} onClick={() => set('unread', onlyUnread ? null : '1')}>
            Unread
          </Chip>
          <Chip pressed={onlyProblems} onClick={() => set('problems', onlyProblems ? null : '1')}>
            Problems
          </Chip>
          <TypeSelect value={type} onChange={(chosen) => set('type', chosen)} />
          <IconButton
            icon={CheckCheck}
            label="Mark all as read"
            disabled={unread === 0 && events.every(({ read }) => read)}
            onClick={() => void markAllRead().catch(toastFailure)}
          />
        </div>
      )}
      {events.length > 0 ? (
        <ul className="list" aria-label="Alerts">
          {events.slice(0, limit).map((event) => (
            <Row key={event.id} event={event} sheet={`?${changed('event', event.id).toString()}`} />
          ))}
        </ul>
      ) : isFiltered ? (
        <Empty
          icon={ListFilter}
          title="No alerts like that"
          action={<Button onClick={() => setQuery({}, { replace: true })}>Show all</Button>}
        />
      ) : (
        <Empty icon={Bell} title="No alerts yet">
          Finished jobs, deploys, costs and anything that goes wrong are listed here, even when a push is missed.
        </Empty>
      )}
      {events.length > limit && <Button onClick={() => setLimit(limit + PAGE)}>Show older</Button>}
      {openId && <EventSheet id={openId} onClose={closeSheet} />}
    </>
  );
}
