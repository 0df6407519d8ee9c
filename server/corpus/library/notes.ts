// Notes and tags. Only this module writes the `notes` records.
import type { Note, NoteEdit } from '../../../shared/contract/library.ts';
import { kindOf } from '../../../shared/corpus/ids.ts';
import { applyEdit } from '../../../shared/corpus/notes/apply-edit.ts';
import { Problem } from '../../../shared/platform/problem.ts';
import type { Relay } from '../../platform/relay/relay.ts';
import { getRecord, putRecord, removeRecord } from '../../platform/sync/records.ts';

const MAX_ID_LENGTH = 300;
/** A repeat that comes later than this is applied again, which the merge rule makes all but harmless. */
const KEY_RETENTION_MS = 90 * 86_400_000;

export function editNote(
  relay: Pick<Relay, 'db' | 'signals'>,
  id: string,
  edit: NoteEdit,
  key: string | undefined,
): Note | null {
  if (!kindOf(id) || id.length > MAX_ID_LENGTH) {
    throw new Problem('not-a-subject', 'A note goes on a subject, whose id reads like "topic:tidal-energy".');
  }
  const { db } = relay;
  const now = new Date().toISOString();
  return db.transaction(() => {
    const before = getRecord(relay, 'notes', id);
    if (key && db.run('INSERT OR IGNORE INTO note_edits (key, applied_at) VALUES (?, ?)', `${id} ${key}`, now) === 0)
      return before;
    const after = applyEdit(id, before, edit, now);
    if (after) putRecord(relay, 'notes', after);
    else removeRecord(relay, 'notes', id);
    return after;
  });
}

export function forgetOldEditKeys({ db }: Pick<Relay, 'db'>): void {
  db.run('DELETE FROM note_edits WHERE applied_at < ?', new Date(Date.now() - KEY_RETENTION_MS).toISOString());
}
