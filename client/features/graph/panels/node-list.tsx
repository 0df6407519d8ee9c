// The map's content for keyboards and screen readers: its clusters, their nodes, and each node's connections.
import { useMemo, useState, type ReactNode } from 'react';
import { count } from '../../../../shared/platform/text/format.ts';
import { hueOf } from '../canvas/palette.ts';
import type { Exploring } from '../exploring.ts';
import type { Dot } from '../scene/scene.ts';
import { NodeRows } from './node-row.tsx';

function ClusterRows(props: { cluster: number; name: string; dots: Dot[]; exploring: Exploring }): ReactNode {
  const { cluster, name, dots, exploring } = props;
  const [open, setOpen] = useState(false);
  const episodes = dots.filter(({ episode }) => episode).length;
  return (
    <details className="graph-cluster" onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>
        <span dir="auto" style={{ color: `oklch(var(--map-ink) ${hueOf(cluster)})` }}>
          {name}
        </span>{' '}
        <span className="muted small">{episodes > 0 ? count(episodes, 'episode') : `${dots.length} showing`}</span>
      </summary>
      {open && <NodeRows nodes={dots} exploring={exploring} />}
    </details>
  );
}

export function NodeList({ exploring }: { exploring: Exploring }): ReactNode {
  const { scene, found } = exploring.picture;
  const isByDate = exploring.settings.arrangement === 'timeline';
  const dots = useMemo(() => {
    // An episode is the way to its insights and quotes, so it is listed as long as they are showing.
    const all = [...new Set([...scene.dots, ...scene.expandable])];
    const dateOf = ({ episode }: Dot): string => episode?.publishedAt ?? '';
    return isByDate ? all.sort((a, b) => dateOf(b).localeCompare(dateOf(a))) : all;
  }, [scene, isByDate]);
  const clusters = useMemo(
    () =>
      scene.islands.map(({ cluster, name }) => ({
        cluster,
        name: name || 'Other',
        dots: dots.filter((dot) => dot.cluster === cluster),
      })),
    [scene, dots],
  );
  if (found || clusters.length < 2) return <NodeRows nodes={found ?? dots} exploring={exploring} />;
  return clusters.map(
    (each) => each.dots.length > 0 && <ClusterRows key={each.cluster} {...each} exploring={exploring} />,
  );
}
