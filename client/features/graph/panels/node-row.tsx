// A node as a row, and its connections as rows under it.
import { ChevronDown, ChevronUp } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { episodeIdOf } from '../../../../shared/corpus/ids.ts';
import { EDGE_KINDS, type EdgeKind, type GraphNode } from '../../../../shared/discovery/graph/model.ts';
import { clock, count, date } from '../../../../shared/platform/text/format.ts';
import { useLiveQuery } from '../../../common/device/live-query.ts';
import { IconButton } from '../../../common/ui/controls.tsx';
import type { Exploring } from '../exploring.ts';
import { withParts } from '../scene/filters.ts';
import { KIND_WORDS } from '../scene/kinds.ts';
import { NO_GRAPH } from '../sources/source.ts';
import { Swatch } from './swatch.tsx';

const PAGE = 40;

/** Each kind of edge, read from its target to its source. */
const BACKWARDS: Record<EdgeKind, string> = {
  publishes: 'is from',
  discusses: 'is discussed in',
  features: 'speaks in',
  mentions: 'is mentioned in',
  yields: 'is from',
  about: 'has the insight',
  'supported-by': 'backs',
  'spoken-by': 'said',
};

export function describe(node: GraphNode & { degree?: number }): string {
  const kind = KIND_WORDS[node.kind].one;
  if (node.episode) return `${kind} · ${date(node.episode.publishedAt)}`;
  if (node.kind === 'insight') return node.grounded ? `grounded ${kind}` : `${kind}, not grounded`;
  if (node.kind === 'quote')
    return typeof node.startSeconds === 'number' ? `${kind} at ${clock(node.startSeconds)}` : kind;
  return node.degree ? `${kind} · ${count(node.degree, 'connection')}` : kind;
}

export function NodeButton({ node, onPick }: { node: GraphNode; onPick: (id: string) => void }): ReactNode {
  return (
    <button type="button" className="item graph-node" onClick={() => onPick(node.id)}>
      <Swatch kind={node.kind} />
      <span className="grow">
        <span className="clamp" dir="auto">
          {node.label}
        </span>
        <span className="muted small graph-sentence">{describe(node)}</span>
      </span>
    </button>
  );
}

function NodeRow({ node, exploring }: { node: GraphNode; exploring: Exploring }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <li>
      <div className="row">
        <NodeButton node={node} onPick={exploring.pick} />
        <IconButton
          icon={open ? ChevronUp : ChevronDown}
          label={`Connections of ${node.label}`}
          aria-expanded={open}
          onClick={() => setOpen(!open)}
        />
      </div>
      {open && <Connections id={node.id} exploring={exploring} />}
    </li>
  );
}

export function NodeRows({ nodes, exploring }: { nodes: GraphNode[]; exploring: Exploring }): ReactNode {
  const [shown, setShown] = useState(PAGE);
  return (
    <ul className="list">
      {nodes.slice(0, shown).map((node) => (
        <NodeRow key={node.id} node={node} exploring={exploring} />
      ))}
      {nodes.length > shown && (
        <li>
          <button type="button" className="item graph-more" onClick={() => setShown(shown + PAGE * 3)}>
            Show more ({(nodes.length - shown).toLocaleString('en-US')} left)
          </button>
        </li>
      )}
    </ul>
  );
}

export function Connections({ id, exploring }: { id: string; exploring: Exploring }): ReactNode {
  const { unfold } = exploring.source;
  const { scene } = exploring.picture;
  const episodeId = episodeIdOf(id);
  const whole = useLiveQuery(() => (episodeId ? unfold([episodeId]) : NO_GRAPH), [episodeId, unfold]);
  const groups = useMemo(() => {
    const graph = withParts({ nodes: [...scene.byId.values()], edges: scene.edges }, whole ?? NO_GRAPH, scene.filters);
    const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
    const byWords = new Map<string, Set<GraphNode>>();
    for (const { source, target, kind } of graph.edges) {
      const other = source === id ? nodes.get(target) : target === id ? nodes.get(source) : undefined;
      const words = (source === id ? EDGE_KINDS : BACKWARDS)[kind];
      if (other && !scene.filters.hiddenKinds.includes(other.kind))
        byWords.set(words, (byWords.get(words) ?? new Set()).add(other));
    }
    return [...byWords];
  }, [id, scene, whole]);
  return (
    <div className="graph-connections">
      {whole && groups.length === 0 && <p className="muted small">No connections are showing.</p>}
      {groups.map(([words, nodes]) => (
        <div key={words} role="group" aria-label={words}>
          <p className="graph-caption graph-sentence">{words}</p>
          <NodeRows nodes={[...nodes]} exploring={exploring} />
        </div>
      ))}
    </div>
  );
}
