// Keeps the full-text index level with the mirror. It begins with the first search, so a relay that nobody searches
// never fetches a remote stack's transcripts.
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  originOf,
  passageOfNote,
  passagesOfEpisode,
  passagesOfTranscript,
} from '../../../shared/discovery/search/passages.ts';
import { readTranscript } from '../../corpus/mirror/lookup.ts';
import { perRelay, repeat, type Relay } from '../../platform/relay/relay.ts';
import { cacheFolder } from '../../platform/storage/data-folder.ts';
import { getRecord, revisionsOf } from '../../platform/sync/records.ts';
import { FullText } from './full-text.ts';

const RETRY_MS = 300_000;
/** After this many transcripts in a row have failed, the stack is taken to be unreachable until the next pass. */
const FAILURES_IN_A_ROW = 3;

class Indexer {
  readonly index: FullText;
  /** How many episodes' transcripts are not in the index yet. */
  pending = 0;
  private changed = true;
  private readonly pass: () => Promise<void>;

  constructor(private readonly relay: Relay) {
    this.index = new FullText(join(cacheFolder(relay.settings.EARSHOT_DATA_DIR), 'search.db'));
    this.pass = repeat(relay, 'index for search', RETRY_MS, () => this.catchUp());
    relay.onStop(() => this.pass().then(() => this.index.close()));
    relay.signals.on('record', (kind) => {
      if (kind === 'episodes' || kind === 'notes') this.changed = true;
    });
  }

  private running: Promise<void> = Promise.resolve();

  /** Resolves once everything stored so far has been indexed, or tried. */
  upToDate(): Promise<void> {
    if (this.changed) this.running = this.pass();
    return this.running;
  }

  private async catchUp(): Promise<void> {
    this.changed = false;
    const { relay, index } = this;
    const [episodes, notes, indexed] = [revisionsOf(relay, 'episodes'), revisionsOf(relay, 'notes'), index.revisions()];
    const stale = (prefix: string, revisions: Map<string, number>): [string, number][] => {
      const keys = [...revisions].filter(([id, revision]) => indexed.get(prefix + id) !== revision);
      for (const id of revisions.keys()) indexed.delete(prefix + id);
      return keys;
    };
    const [newNotes, newEpisodes, newTranscripts] = [
      stale('note ', notes),
      stale('', episodes),
      stale('transcript ', episodes),
    ];
    this.pending = newTranscripts.length;

    await this.each([...indexed], (key) => index.remove(key));
    await this.each(newNotes, (id, revision) => {
      const note = getRecord(relay, 'notes', id);
      if (note) index.put(`note ${id}`, revision, [passageOfNote(note)], {});
    });
    await this.each(newEpisodes, (id, revision) => {
      const episode = getRecord(relay, 'episodes', id);
      if (episode) index.put(id, revision, passagesOfEpisode(episode), originOf(episode));
    });
    let failures = 0;
    await this.each(newTranscripts, async (id, revision) => {
      const episode = getRecord(relay, 'episodes', id);
      if (!episode || failures >= FAILURES_IN_A_ROW) return;
      const transcript = episode.hasTranscript ? await readTranscript(relay, id).catch(() => 'away' as const) : null;
      failures = transcript === 'away' ? failures + 1 : 0;
      if (transcript === 'away') return;
      index.put(`transcript ${id}`, revision, passagesOfTranscript(id, transcript?.segments ?? []), originOf(episode));
      this.pending--;
    });
  }

  /** Handles the items one at a time, and lets the relay answer requests in between. */
  private async each(work: [string, number][], handle: (id: string, revision: number) => unknown): Promise<void> {
    for (const [id, revision] of work) {
      if (this.relay.stopping.aborted) return;
      await handle(id, revision);
      await nextTurn();
    }
  }
}

export const indexerOf = perRelay((relay) => new Indexer(relay));
