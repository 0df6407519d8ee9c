// Reads our own JSON export back.
import { z } from 'zod';
import { kindOf } from '../../../../shared/corpus/ids.ts';
import { SCHEMA_VERSION, type PlacedGraph } from '../../../../shared/discovery/exports/document.ts';
import { EDGE_KINDS, type EdgeKind } from '../../../../shared/discovery/graph/model.ts';
import { Problem } from '../../../../shared/platform/problem.ts';

const whole = z.int().min(0);
const episode = z.object({
  feedId: z.string(),
  publishedAt: z.string().nullable(),
  hasGi: z.boolean(),
  hasKg: z.boolean(),
  insightCount: whole,
  groundedCount: whole,
  quoteCount: whole,
});

const exported = z.object({
  nodes: z.array(
    z.object({
      id: z.string(),
      label: z.string(),
      episode: episode.optional(),
      grounded: z.boolean().optional(),
      startSeconds: z.number().nullish(),
      x: z.number().optional(),
      y: z.number().optional(),
      cluster: z.int().optional(),
    }),
  ),
  edges: z.array(
    z.object({ source: z.string(), target: z.string(), kind: z.enum(Object.keys(EDGE_KINDS) as EdgeKind[]) }),
  ),
});

export const isExport = (json: unknown): boolean => (json as { generator?: unknown } | null)?.generator === 'earshot';

export function readExport(json: unknown): PlacedGraph {
  if (Number((json as { schema_version?: unknown }).schema_version) > SCHEMA_VERSION) {
    throw new Problem('newer-export', 'It was exported by a newer Earshot. Update the app to open it.');
  }
  const { data, error } = exported.safeParse(json);
  if (!data) {
    const [issue] = error.issues;
    throw new Problem('damaged-export', `The export is damaged at ${issue?.path.join('.')}: ${issue?.message}.`);
  }
  const nodes = data.nodes.flatMap((node) => {
    const kind = kindOf(node.id);
    return kind ? [{ ...node, kind }] : [];
  });
  const ids = new Set(nodes.map(({ id }) => id));
  return { nodes, edges: data.edges.filter(({ source, target }) => ids.has(source) && ids.has(target)) };
}
