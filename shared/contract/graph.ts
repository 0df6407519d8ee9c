// What the graph screen can be set to, and the gate for saving it.
import { z } from 'zod';
import { EDGE_KINDS, type EdgeKind } from '../discovery/graph/model.ts';

const id = z.string().max(300);
const day = z.iso.date().nullable();
const coordinate = z.number().min(-1e7).max(1e7);

const filters = z.object({
  layer: z.enum(['both', 'gi', 'kg']),
  hiddenKinds: z.array(z.enum(['show', 'episode', 'insight', 'quote', 'topic', 'person', 'org'])).max(7),
  hiddenEdges: z.array(z.enum(Object.keys(EDGE_KINDS) as EdgeKind[])).max(8),
  /** Empty means every show. */
  shows: z.array(id).max(500),
  /** The first and last day of publication, in UTC. */
  since: day,
  until: day,
  minDegree: z.number().int().min(0).max(1000),
  groundedOnly: z.boolean(),
});
export type Filters = z.infer<typeof filters>;

/** What is picked out. Each is a parameter of the address too, so Back undoes it. */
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

export const viewInput = z.object({
  name: name.min(1),
  /** The group's name. */
  group: name.nullish(),
  state: viewState,
});
export type ViewInput = z.infer<typeof viewInput>;
