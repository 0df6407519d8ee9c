// Keeps a search index equal to the phone's database, reading only what changed, and keeps a copy for the next launch.
import {
  originOf,
  passageOfNote,
  passagesOfEpisode,
  passagesOfTranscript,
} from '../../../shared/discovery/search/passages.ts';
import { TERMS_VERSION } from '../../../shared/discovery/search/terms.ts';
import { db, readLocal } from '../../common/device/database.ts';
import { PassageIndex, type SavedIndex } from './passage-index.ts';

const SNAPSHOT = 'search-index';
const BATCH = 25;
/** Catching up on fewer changes than this at each launch is cheaper than writing the whole index again. */
const WORTH_SAVING = 25;

interface Snapshot {
  of: string;
  parts: SavedIndex;
}

export class StoredIndex {
  index = new PassageIndex();
  private of: string | undefined;
  private unsaved = 0;

  /** Calls `onProgress` between batches with how many groups are left. Resolves to how many it had to read. */
  async catchUp(onProgress: (left: number) => void = () => undefined): Promise<number> {
    await this.open();
    const wanted = await versionsInDatabase();
    const indexed = this.index.versions();
    for (const key of indexed.keys()) if (!wanted.has(key)) this.index.remove(key);
    const stale = [...wanted].filter(([key, version]) => indexed.get(key) !== version);
    for (let done = 0; done < stale.length; done += BATCH) {
      onProgress(stale.length - done);
      await Promise.all(stale.slice(done, done + BATCH).map(([key, version]) => this.read(key, version)));
    }
    this.unsaved += stale.length;
    return stale.length;
  }

  async saveIfWorthIt(): Promise<void> {
    if (this.unsaved < WORTH_SAVING || !this.of) return;
    const snapshot: Snapshot = { of: this.of, parts: this.index.save() };
    this.unsaved = 0;
    await db.transaction('rw', db.derived, db.local, async () => {
      // The device may have been erased since.
      if ((await copyName()) === snapshot.of) await db.derived.put(snapshot, SNAPSHOT);
    });
  }

  private async open(): Promise<void> {
    const of = await copyName();
    if (of === this.of) return;
    const snapshot = (await db.derived.get(SNAPSHOT)) as Snapshot | undefined;
    this.index = snapshot?.of === of ? PassageIndex.load(snapshot.parts) : new PassageIndex();
    this.of = of;
  }

  private async read(key: string, version: string): Promise<void> {
    const id = key.slice(key.indexOf(' ') + 1);
    if (key.startsWith('note ')) {
      const note = await db.notes.get(id);
      if (note) this.index.put(key, version, [passageOfNote(note)]);
    } else if (key.startsWith('transcript ')) {
      const transcript = await db.transcripts.get(id);
      if (transcript) this.index.put(key, version, passagesOfTranscript(id, transcript.segments));
    } else {
      const episode = await db.episodes.get(id);
      if (episode) this.index.put(key, version, passagesOfEpisode(episode), originOf(episode));
    }
  }
}

const copyName = async (): Promise<string> => `${TERMS_VERSION} ${(await readLocal('position'))?.copyId}`;

/** Lists each group's version from keys and indexes, reading no episode or transcript. Notes are few and small. */
function versionsInDatabase(): Promise<Map<string, string>> {
  return db.transaction('r', db.episodes, db.transcripts, db.notes, async () => {
    const versions = new Map<string, string>();
    // Episodes are listed latest first, so that while a first index is being built the newest episodes can already be
    // found.
    const byRevision = db.episodes.orderBy('revision').reverse();
    await byRevision.eachKey((revision, { primaryKey }) => versions.set(primaryKey, String(revision as number)));
    for (const id of await db.transcripts.toCollection().primaryKeys())
      versions.set(`transcript ${id}`, versions.get(id) ?? '');
    for (const note of await db.notes.toArray()) versions.set(`note ${note.id}`, passageOfNote(note).text);
    return versions;
  });
}
