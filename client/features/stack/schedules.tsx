import { useQuery } from '@tanstack/react-query';
import { Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Schedule, Schedules } from '../../../shared/contract/remote-stack.ts';
import { api } from '../../common/device/api.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Button, Field, IconButton, Segments, Toggle } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Sheet } from '../../common/ui/sheet.tsx';
import { Failure, Loading } from '../../common/ui/states.tsx';
import { useChange } from './remote.ts';

const RHYTHMS = { daily: 'Daily', weekly: 'Mondays', cron: 'Cron' };

function inWords(cron: string): string {
  const [, minute, hour, days] = /^(\d+) (\d+) \* \* (\*|mon)$/.exec(cron) ?? [];
  return minute && hour ? `${days === '*' ? 'Every day' : 'Mondays'} at ${hour}:${minute.padStart(2, '0')}` : cron;
}

function nextOf({ enabled, nextRunAt }: Schedule): string {
  if (!enabled) return 'paused';
  if (!nextRunAt) return 'the stack has not planned it';
  return `next ${new Date(nextRunAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}`;
}

function NewSchedule({ schedules, onClose }: { schedules: Schedules; onClose: () => void }): ReactNode {
  const [rhythm, setRhythm] = useState<keyof typeof RHYTHMS>('daily');
  const [time, setTime] = useState('04:00');
  const [typed, setTyped] = useState('0 4 * * *');
  const add = useChange('GET /api/remote/schedules', 'GET /api/remote/config');
  const [hour, minute] = time.split(':').map(Number);
  // The weekday is given by name, since the stack's scheduler counts weekdays from Monday and cron from Sunday.
  const cron = rhythm === 'cron' ? typed : `${minute} ${hour} * * ${rhythm === 'daily' ? '*' : 'mon'}`;
  const save = (): void => {
    let number = 1;
    while (schedules.items.some(({ name }) => name === `run-${number}`)) number++;
    add.mutate(() => api('PUT /api/remote/schedules/:name', { params: { name: `run-${number}` }, body: { cron } }), {
      onSuccess: onClose,
    });
  };
  const hint = `In the stack’s time zone, ${schedules.timeZone}.`;
  return (
    <Sheet title="New schedule" onClose={onClose}>
      <p>The stack runs all its saved feeds at these times, and pays for them without asking.</p>
      <Segments label="How often" options={RHYTHMS} value={rhythm} onChange={setRhythm} />
      {rhythm === 'cron' ? (
        <Field label="Minute, hour, day, month, weekday" hint={hint}>
          <input value={typed} autoCapitalize="none" onChange={(event) => setTyped(event.target.value)} />
        </Field>
      ) : (
        <Field label="At" hint={hint}>
          <input type="time" value={time} onChange={(event) => setTime(event.target.value)} />
        </Field>
      )}
      <Failure error={add.error} />
      <Button kind="primary" busy={add.isPending} disabled={!time} onClick={save}>
        Add the schedule
      </Button>
    </Sheet>
  );
}

export function SchedulesSection({ canEdit }: { canEdit: boolean }): ReactNode {
  const schedules = useQuery(relayQuery('GET /api/remote/schedules'));
  const change = useChange('GET /api/remote/schedules', 'GET /api/remote/config');
  const [isAdding, setAdding] = useState(false);
  const { data } = schedules;
  const remove = (schedule: Schedule): void => {
    if (confirm(`Remove the schedule “${schedule.name}”?`))
      change.mutate(() => api('DELETE /api/remote/schedules/:name', { params: { name: schedule.name } }));
  };
  const action = canEdit && data && <IconButton icon={Plus} label="New schedule" onClick={() => setAdding(true)} />;
  return (
    <Section title="Schedules" action={action}>
      {schedules.isPending && <Loading />}
      <Failure error={schedules.error ?? change.error} retry={schedules.refetch} />
      {data?.items.length === 0 && <p className="muted small">None. The stack runs its saved feeds only when asked.</p>}
      {data && data.items.length > 0 && (
        <ul className="list">
          {data.items.map((schedule) => (
            <li key={schedule.name} className="item">
              <div className="grow">
                <Toggle
                  checked={schedule.enabled}
                  disabled={!canEdit || change.isPending}
                  onChange={(enabled) =>
                    change.mutate(() =>
                      api('PUT /api/remote/schedules/:name', {
                        params: { name: schedule.name },
                        body: { cron: schedule.cron, enabled },
                      }),
                    )
                  }
                >
                  <strong>{inWords(schedule.cron)}</strong>
                  <span className="muted small stack-line">
                    {schedule.name}, {nextOf(schedule)}
                  </span>
                </Toggle>
              </div>
              {canEdit && (
                <IconButton icon={Trash2} label={`Remove ${schedule.name}`} onClick={() => remove(schedule)} />
              )}
            </li>
          ))}
        </ul>
      )}
      {isAdding && data && <NewSchedule schedules={data} onClose={() => setAdding(false)} />}
    </Section>
  );
}
