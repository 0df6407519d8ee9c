import { useMemo, type ReactNode } from 'react';
import type { Filters } from '../../../../shared/contract/graph.ts';
import type { EdgeKind } from '../../../../shared/discovery/graph/model.ts';
import { count } from '../../../../shared/platform/text/format.ts';
import { Button, Chip, Field, Segments, Toggle } from '../../../common/ui/controls.tsx';
import { Sheet } from '../../../common/ui/sheet.tsx';
import type { Exploring } from '../exploring.ts';
import { filtersInUse, NO_FILTERS } from '../scene/filters.ts';
import { KIND_WORDS, KINDS } from '../scene/kinds.ts';

const LAYERS = { both: 'Both', gi: 'Insights (GI)', kg: 'Topics (KG)' };
const LAYER_HINTS = {
  both: 'GI, grounded insights, is what was said. KG, the knowledge graph, is what and whom it was about.',
  gi: 'Grounded insights: the points made in each episode, and the quotes that back them.',
  kg: 'The knowledge graph: the topics, people and organisations that tie episodes together.',
};
const CONNECTIONS: Record<EdgeKind, string> = {
  publishes: 'Show to episode',
  discusses: 'Topics discussed',
  features: 'Hosts and guests',
  mentions: 'Mentions',
  yields: 'Episode to insight',
  about: 'Insight to topic',
  'supported-by': 'Insight to quote',
  'spoken-by': 'Quote to speaker',
};
const DEGREES = [0, 2, 3, 5, 10, 25, 50];

const toggled = <Item,>(items: Item[], item: Item): Item[] =>
  items.includes(item) ? items.filter((other) => other !== item) : [...items, item];

function Chips({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="column tight" role="group" aria-label={title}>
      <h3 className="graph-caption">{title}</h3>
      <div className="chips">{children}</div>
    </div>
  );
}

export function FilterSheet({ exploring, onClose }: { exploring: Exploring; onClose: () => void }): ReactNode {
  const { filters } = exploring.settings;
  const { nodes } = exploring.source.overview;
  const shows = useMemo(
    () => nodes.filter(({ kind }) => kind === 'show').sort((a, b) => a.label.localeCompare(b.label)),
    [nodes],
  );
  const change = (changes: Partial<Filters>): void => exploring.set({ filters: { ...filters, ...changes } });
  const day = (name: 'since' | 'until', label: string): ReactNode => (
    <Field label={label}>
      <input
        type="date"
        max="9999-12-31"
        value={filters[name] ?? ''}
        onChange={({ target }) => change({ [name]: target.value || null })}
      />
    </Field>
  );
  return (
    <Sheet title="Filters" onClose={onClose}>
      <Segments label="Layer" options={LAYERS} value={filters.layer} onChange={(layer) => change({ layer })} />
      <p className="muted small">{LAYER_HINTS[filters.layer]}</p>
      <Toggle checked={filters.groundedOnly} onChange={(groundedOnly) => change({ groundedOnly })}>
        Grounded only <span className="muted small">(backed by a word-for-word quote)</span>
      </Toggle>
      <Chips title="Kinds">
        {KINDS.map((kind) => (
          <Chip
            key={kind}
            pressed={!filters.hiddenKinds.includes(kind)}
            onClick={() => change({ hiddenKinds: toggled(filters.hiddenKinds, kind) })}
          >
            {kind === 'org' ? 'Organisations' : KIND_WORDS[kind].short}
          </Chip>
        ))}
      </Chips>
      <div className="graph-pair">
        {day('since', 'Published from')}
        {day('until', 'Published until')}
      </div>
      <Field label="Connections that a node must have">
        <select value={filters.minDegree} onChange={({ target }) => change({ minDegree: Number(target.value) })}>
          {[...new Set([...DEGREES, filters.minDegree])].map((degree) => (
            <option key={degree} value={degree}>
              {degree === 0 ? 'Any number' : `At least ${degree}`}
            </option>
          ))}
        </select>
      </Field>
      <Chips title="Kinds of connection">
        {(Object.keys(CONNECTIONS) as EdgeKind[]).map((kind) => (
          <Chip
            key={kind}
            pressed={!filters.hiddenEdges.includes(kind)}
            onClick={() => change({ hiddenEdges: toggled(filters.hiddenEdges, kind) })}
          >
            {CONNECTIONS[kind]}
          </Chip>
        ))}
      </Chips>
      {(shows.length > 1 || filters.shows.length > 0) && (
        <Chips title="From these shows">
          <Chip pressed={filters.shows.length === 0} onClick={() => change({ shows: [] })}>
            All shows
          </Chip>
          {shows.map(({ id, label }) => (
            <Chip
              key={id}
              pressed={filters.shows.includes(id)}
              onClick={() => change({ shows: toggled(filters.shows, id) })}
            >
              {label}
            </Chip>
          ))}
        </Chips>
      )}
      <div className="graph-pair graph-sheet-foot">
        <Button disabled={filtersInUse(filters) === 0} onClick={() => change(NO_FILTERS)}>
          Clear filters
        </Button>
        <Button kind="primary" onClick={onClose}>
          Show {count(exploring.picture.scene.total, 'node')}
        </Button>
      </div>
    </Sheet>
  );
}
