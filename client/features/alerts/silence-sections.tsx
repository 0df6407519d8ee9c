import { useMutation, useQuery } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Mute, QuietHours } from '../../../shared/contract/alerts.ts';
import { TYPE_FACTS } from '../../../shared/events/event-types.ts';
import { api } from '../../common/device/api.ts';
import { db } from '../../common/device/database.ts';
import { useActions } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { listQuery, relayQuery } from '../../common/device/queries.ts';
import { Button, Field, Toggle } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Failure } from '../../common/ui/states.tsx';
import { MuteForm } from './mute-form.tsx';

const NIGHT: QuietHours = { from: '22:00', to: '07:00', allow: 'error' };
const ALLOWED: Record<QuietHours['allow'], string> = {
  error: 'Errors',
  warning: 'Errors and warnings',
  none: 'Nothing',
};

export function QuietHoursSection(): ReactNode {
  const stored = useQuery(relayQuery('GET /api/quiet-hours'));
  const [edited, setEdited] = useState<QuietHours | null>();
  const save = useMutation({
    scope: { id: 'quiet-hours' },
    mutationFn: (hours: QuietHours | null) => api('PUT /api/quiet-hours', { body: { hours } }),
    onSettled: () => stored.refetch(),
  });
  if (!stored.data) return null;
  const hours = edited === undefined ? stored.data.hours : edited;
  const change = (next: QuietHours | null): void => {
    setEdited(next);
    // A time field is empty while it is half typed.
    if (!next || (next.from && next.to)) save.mutate(next);
  };
  return (
    <Section title="Quiet hours">
      <div className="card column">
        <Toggle checked={hours !== null} onChange={(on) => change(on ? NIGHT : null)}>
          Hold alerts back during set hours
        </Toggle>
        {hours && (
          <>
            <div className="alerts-pair">
              <Field label="From">
                <input
                  type="time"
                  value={hours.from}
                  onChange={(event) => change({ ...hours, from: event.target.value })}
                />
              </Field>
              <Field label="Until">
                <input
                  type="time"
                  value={hours.to}
                  onChange={(event) => change({ ...hours, to: event.target.value })}
                />
              </Field>
            </div>
            <Field
              label="Still let through"
              hint={`The rest arrives when they end. Times are in ${stored.data.timeZone}.`}
            >
              <select
                value={hours.allow}
                onChange={(event) => change({ ...hours, allow: event.target.value as QuietHours['allow'] })}
              >
                {Object.entries(ALLOWED).map(([value, words]) => (
                  <option key={value} value={value}>
                    {words}
                  </option>
                ))}
              </select>
            </Field>
          </>
        )}
        <Failure error={save.error} />
      </div>
    </Section>
  );
}

export function MutesSection(): ReactNode {
  const [adding, setAdding] = useState(false);
  const shows = useLiveQuery(() => db.subscriptions.toArray());
  // A mute goes through the queue of actions, and is in the list once it has left the queue.
  const unsent = useActions('mute').length;
  const mutes = useQuery({
    ...listQuery('GET /api/mutes', { refetchOn: [unsent] }),
    placeholderData: (before) => before,
    refetchInterval: 5000,
  });
  const end = useMutation({
    mutationFn: (id: string) => api('DELETE /api/mutes/:id', { params: { id } }),
    onSettled: () => mutes.refetch(),
  });
  const nameOf = ({ type, feedId }: Mute): string =>
    [type && TYPE_FACTS[type].label, feedId && (shows?.find(({ id }) => id === feedId)?.title ?? 'One show')]
      .filter(Boolean)
      .join(' · ');
  return (
    <Section
      title="Muted"
      action={
        <Button kind="quiet" icon={Plus} onClick={() => setAdding(true)}>
          Add a mute
        </Button>
      }
    >
      <Failure error={end.error} />
      {mutes.data?.length === 0 && (
        <p className="muted small">Nothing is muted. A muted alert still goes to the inbox and to webhooks.</p>
      )}
      <ul className="list" hidden={!mutes.data?.length}>
        {mutes.data?.map((mute) => (
          <li key={mute.id} className="item">
            <div className="grow">
              <strong>{nameOf(mute)}</strong>
              <p className="muted small">
                Until{' '}
                {mute.until
                  ? new Date(mute.until).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })
                  : 'you end it'}
              </p>
            </div>
            <Button aria-label={`Unmute ${nameOf(mute)}`} onClick={() => end.mutate(mute.id)}>
              Unmute
            </Button>
          </li>
        ))}
      </ul>
      {adding && (
        <Sheet title="Mute alerts" onClose={() => setAdding(false)}>
          <MuteForm onMuted={() => setAdding(false)} />
        </Sheet>
      )}
    </Section>
  );
}
