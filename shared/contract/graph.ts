// The map's layout, and what the graph screen can be set to and saved as.
import { z } from 'zod';
import { EDGE_KINDS, type EdgeKind } from '../discovery/graph/model.ts';
import { noContent, type Declarations } from './declaration.ts';

const id = z.string().max(300);
const day = z.iso.date().nullable();
const coordinate = z.number().min(-1e7).max(1e7);

const filters = z.object({
  layer: z.enum(['both', 'gi', 'kg']),
  hiddenKinds: z.array(z.enum(['show', 'episode', 'insight', 'quote', 'topic', 'person', 'org'])).max(7),
  hiddenEdges: z.array(z.enum(Object.keys(EDGE_KINDS) as EdgeKind[])).max(8),
  /** An empty list means every show. */
  shows: z.array(id).max(500),
  /** The first and last day of publication, in UTC. */
  since: day,
  until: day,
  minDegree: z.number().int().min(0).max(1000),
  groundedOnly: z.boolean(),
});
export type Filters = z.infer<typeof filters>;

/** What the graph highlights. Each field is a parameter of the address too, so Back undoes it. */
const lens = z.object({ subject: id, q: id, focus: id, like: id, from: id, to: id }).partial();
export type Lens = z.infer<typeof lens>;

const viewState = z.object({
  filters,
  lens,
  arrangement: z.enum(['force', 'radial', 'timeline']),
  /** The node in the middle of the radial arrangement. */
  centre: id.nullable(),
  /** The part of the map that was showing; null for all of it. */
  frame: z.object({ left: coordinate, top: coordinate, right: coordinate, bottom: coordinate }).nullable(),
});
export type ViewState = z.infer<typeof viewState>;

const name = z.string().trim().max(80);

const viewInput = z.object({
  name: name.min(1),
  /** The group's name. */
  group: name.nullish(),
  state: viewState,
});
export type ViewInput = z.infer<typeof viewInput>;

/** A saved state of the graph screen. */
export const savedViewSchema = z
  .object({
    id: z.string(),
    name: z.string(),
    group: z
      .object({ id: z.string(), name: z.string() })
      .nullable()
      .describe('A group is the views that name it, and lasts as long as one does.'),
    state: viewState,
  })
  .meta({ id: 'SavedView' });
export type SavedView = z.infer<typeof savedViewSchema>;

/**
 * A part of the layout: one cluster's name, or the positions of one episode and of the nodes that it was the first to
 * bring. So a new episode is one small record.
 */
export const mapPieceSchema = z
  .union([
    z.object({
      id: z.string(),
      positions: z
        .array(z.tuple([z.string(), z.number(), z.number(), z.number()]))
        .describe("Each node's id, x, y and cluster."),
    }),
    z.object({
      id: z.string(),
      cluster: z.number(),
      name: z.string(),
      size: z.number().describe('How many episodes the cluster had when it was named.'),
    }),
  ])
  .meta({ id: 'MapPiece' });
export type MapPiece = z.infer<typeof mapPieceSchema>;

export const GRAPH_ROUTES = {
  'POST /api/graph/layout': {
    summary: 'Finds the clusters again and lays the whole graph out anew; answers when that is done',
    access: 'operator',
    reply: noContent,
  },
  'PUT /api/views/:id': {
    summary: 'Saves a view of the graph, in a group if one is named',
    access: 'operator',
    body: viewInput,
    reply: savedViewSchema,
  },
  'DELETE /api/views/:id': {
    summary: 'Deletes a saved view',
    access: 'operator',
    reply: noContent,
  },
} satisfies Declarations;
