import type { ReactNode } from 'react';
import type { Filter } from '../../../shared/contract/channels.ts';
import { TYPE_FACTS } from '../../../shared/events/event-types.ts';
import { EVENT_TYPES, type EventType, type Severity } from '../../../shared/events/event.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { Segments, Toggle } from '../../common/ui/controls.tsx';

const LEVELS: Record<Severity, string> = { info: 'Everything', warning: 'Problems', error: 'Errors only' };

export function describeFilter({ types, minSeverity }: Filter): string {
  if (!types) return LEVELS[minSeverity];
  return minSeverity === 'info'
    ? count(types.length, 'type')
    : `${LEVELS[minSeverity]}, ${count(types.length, 'type')}`;
}

export function TypeSelect(props: { value: EventType | null; onChange: (type: EventType | null) => void }): ReactNode {
  return (
    <select
      aria-label="Type"
      value={props.value ?? ''}
      onChange={(event) => props.onChange((event.target.value || null) as EventType | null)}
    >
      <option value="">Any type</option>
      {EVENT_TYPES.map((type) => (
        <option key={type} value={type}>
          {TYPE_FACTS[type].label}
        </option>
      ))}
    </select>
  );
}

export function FilterFields({ filter, onChange }: { filter: Filter; onChange: (filter: Filter) => void }): ReactNode {
  const { types, minSeverity } = filter;
  const chosen = types ?? EVENT_TYPES;
  const choose = (type: EventType, wanted: boolean): void => {
    const next = EVENT_TYPES.filter((each) => (each === type ? wanted : chosen.includes(each)));
    onChange({ minSeverity, types: next.length === EVENT_TYPES.length ? null : next });
  };
  return (
    <div className="column tight">
      <Segments
        label="What it gets"
        options={LEVELS}
        value={minSeverity}
        onChange={(level) => onChange({ types, minSeverity: level })}
      />
      <details>
        <summary>{types ? `${types.length} of ${EVENT_TYPES.length} types` : 'All types'}</summary>
        <div className="alerts-types">
          {EVENT_TYPES.map((type) => (
            <Toggle
              key={type}
              checked={chosen.includes(type)}
              disabled={chosen.length === 1 && chosen[0] === type}
              onChange={(wanted) => choose(type, wanted)}
            >
              {TYPE_FACTS[type].label}
            </Toggle>
          ))}
        </div>
      </details>
    </div>
  );
}
