// Places the nodes that have no position: episodes that synced before their part of the map did, and opened files.
// It is the relay's own algorithm, so what comes from the relay later is usually the same.
import { useEffect, useEffectEvent, useMemo, useState } from 'react';
import type { Graph } from '../../../../shared/discovery/graph/model.ts';
import type { Layout } from '../../../../shared/discovery/graph/records.ts';

/**
 * The layout, or null while nothing has a position. `paused` holds the work back while more of the graph is known to be
 * coming.
 */
export function useLayout(overview: Graph, given: Layout, { seed = 0, paused = false } = {}): Layout | null {
  const [own, setOwn] = useState<{ given: Layout; layout: Layout } | null>(null);
  const [fault, setFault] = useState<Error | null>(null);
  const isWhole = useMemo(() => {
    const isNamed = given.clusters.length > 0 || overview.nodes.length === 0;
    return isNamed && overview.nodes.every(({ id }) => given.positions.has(id));
  }, [overview, given]);
  // Nodes that this device placed earlier stay where they are until the relay sends a new layout.
  const base = useEffectEvent(() => (own?.given === given ? own.layout : given));

  useEffect(() => {
    if (isWhole || paused) return;
    const worker = new Worker(new URL('layout.worker.ts', import.meta.url), { type: 'module' });
    worker.addEventListener('message', ({ data: layout }: MessageEvent<Layout>) => {
      setOwn({ given, layout });
      worker.terminate();
    });
    worker.addEventListener('error', () => setFault(new Error('The map could not be laid out on this device.')));
    worker.postMessage([overview, base(), seed]);
    return () => worker.terminate();
  }, [overview, given, seed, isWhole, paused]);

  if (isWhole) return given;
  if (own?.given === given) return own.layout;
  if (given.positions.size > 0) return given;
  if (fault) throw fault;
  return own?.layout ?? null;
}
