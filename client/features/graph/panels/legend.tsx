import type { ReactNode } from 'react';
import { count } from '../../../../shared/platform/text/format.ts';
import type { Exploring } from '../exploring.ts';
import { KIND_WORDS, KINDS } from '../scene/kinds.ts';
import { Swatch } from './swatch.tsx';

const brief = new Intl.NumberFormat('en-US', { notation: 'compact' });

/** A tap shows one kind alone, and a second tap brings the others back. */
export function Legend({ exploring: { picture, settings, set } }: { exploring: Exploring }): ReactNode {
  const { filters } = settings;
  return (
    <div className="graph-legend" role="group" aria-label="Legend">
      {KINDS.map((kind) => {
        const [amount, { one, many, short }] = [picture.scene.counts[kind], KIND_WORDS[kind]];
        const isHidden = filters.hiddenKinds.includes(kind);
        const isAlone = !isHidden && filters.hiddenKinds.length === KINDS.length - 1;
        const hiddenKinds = isAlone ? [] : KINDS.filter((other) => other !== kind);
        return (
          <button
            key={kind}
            type="button"
            aria-label={`${count(amount, one, many)}: show only these`}
            aria-pressed={isAlone}
            data-hidden={isHidden || undefined}
            disabled={amount === 0 && !isAlone}
            onClick={() => set({ filters: { ...filters, hiddenKinds } })}
          >
            <b>
              <Swatch kind={kind} />
              {brief.format(amount)}
            </b>
            {short}
          </button>
        );
      })}
    </div>
  );
}
