// The phone's change feed: which kinds of record exist, and the shape of a page of changes.
import type { Episode } from '../corpus/episode.ts';
import type { Subscription } from '../corpus/feeds/subscription.ts';
import type { Job } from '../corpus/job.ts';
import type { Note } from '../corpus/notes/note.ts';
import type { MapPiece, SavedView } from '../discovery/graph/records.ts';
import type { Watch } from '../discovery/watch.ts';
import type { RelayEvent } from '../events/event.ts';
import type { MetricsRun } from '../operations/test-metrics.ts';
import type { Budget, Cost } from '../understanding/budget.ts';
import type { Deployment } from './deployment.ts';
import type { Show } from './library.ts';
import type { StackStatus } from './stack.ts';

/** Records of which there is one each. */
export interface Facts {
  stack: StackStatus;
  budget: Budget;
  place: Deployment;
}

/** Each kind is a table of the same name on the phone. Viewers get every record, so none may hold a secret. */
export interface Records {
  shows: Show;
  episodes: Episode;
  map: MapPiece;
  subscriptions: Subscription;
  jobs: Job;
  costs: Cost;
  events: RelayEvent;
  notes: Note;
  views: SavedView;
  watches: Watch;
  metrics: MetricsRun;
  facts: { id: keyof Facts; value: Facts[keyof Facts] };
}
export type RecordKind = keyof Records;

export interface Change {
  kind: RecordKind;
  id: string;
  revision: number;
  /** Null for a removal. */
  value: Records[RecordKind] | null;
}

export interface SyncPage {
  /** Differs when the corpus was swapped for another. */
  corpusId: string;
  /** Opaque; send it back to get what follows. */
  cursor: string;
  /** The cursor sent belongs to no history that the relay has, so this page starts again from nothing. */
  reset: boolean;
  /** How many changes follow this page. */
  remaining: number;
  changes: Change[];
}
