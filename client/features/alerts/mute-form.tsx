import { BellOff } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { EventType } from '../../../shared/events/event.ts';
import { db } from '../../common/device/database.ts';
import { muteAlerts } from '../../common/device/event-actions.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { Button, Field } from '../../common/ui/controls.tsx';
import { actWithToast } from './event-parts.tsx';
import { TypeSelect } from './filter-fields.tsx';

const LENGTHS = { '1 hour': 1, '8 hours': 8, '1 day': 24, '1 week': 168, '30 days': 720, 'Until I end it': null };
type Length = keyof typeof LENGTHS;

export function MuteForm(props: { type?: EventType; feedId?: string | null; onMuted: () => void }): ReactNode {
  const shows = useLiveQuery(() => db.subscriptions.toArray(), [], []);
  const [type, setType] = useState(props.type ?? null);
  const [feedId, setFeedId] = useState(props.feedId ?? null);
  const [length, setLength] = useState<Length>('1 day');
  const mute = (): void => {
    actWithToast(muteAlerts({ type, feedId }, LENGTHS[length]), 'Muted. It still goes to the inbox');
    props.onMuted();
  };
  return (
    <>
      <div className="alerts-pair">
        <Field label="Type">
          <TypeSelect value={type} onChange={setType} />
        </Field>
        {(shows.length > 0 || feedId) && (
          <Field label="Show">
            <select value={feedId ?? ''} onChange={(event) => setFeedId(event.target.value || null)}>
              <option value="">Any show</option>
              {props.feedId && !shows.some(({ id }) => id === props.feedId) && (
                <option value={props.feedId}>This show</option>
              )}
              {shows.map(({ id, title }) => (
                <option key={id} value={id}>
                  {title}
                </option>
              ))}
            </select>
          </Field>
        )}
        <Field label="For">
          <select value={length} onChange={(event) => setLength(event.target.value as Length)}>
            {Object.keys(LENGTHS).map((words) => (
              <option key={words}>{words}</option>
            ))}
          </select>
        </Field>
      </div>
      <Button icon={BellOff} disabled={!type && !feedId} onClick={mute}>
        Mute
      </Button>
    </>
  );
}
