import type { ReactNode } from 'react';
import type { SubjectKind } from '../../../../shared/corpus/ids.ts';

/** A kind's shape and colour, as on the map. */
export function Swatch({ kind }: { kind: SubjectKind }): ReactNode {
  return <span className="graph-swatch" data-kind={kind} style={{ color: `var(--kind-${kind})` }} aria-hidden />;
}
