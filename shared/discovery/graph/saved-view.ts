import type { SavedView, ViewInput } from '../../contract/graph.ts';
import { slugOf } from '../../corpus/ids.ts';

/** Builds a saved view's record. A phone builds it too, to show a view that has yet to reach the relay. */
export function savedView(id: string, { name, group, state }: ViewInput): SavedView {
  return { id, name, group: group ? { id: slugOf(group) || group, name: group } : null, state };
}
