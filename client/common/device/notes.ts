// Notes as this device should show them: the relay's, with the edits that still wait laid on top.
import type { Note, NoteEdit } from '../../../shared/contract/library.ts';
import { applyEdit } from '../../../shared/corpus/notes/apply-edit.ts';
import { act } from './actions.ts';
import { db } from './database.ts';

export type ShownNote = Note & { waiting?: boolean };

/** A queued edit also holds its subject's id. The relay ignores that field, and takes the id from the path. */
type WaitingEdit = NoteEdit & { id: string };

/** Reads the note on one subject, or all notes, latest first. */
export function readNotes(subjectId?: string): Promise<ShownNote[]> {
  return db.transaction('r', db.notes, db.actions, async () => {
    const stored = await (subjectId ? db.notes.where({ id: subjectId }) : db.notes).toArray();
    const notes = new Map<string, ShownNote>(stored.map((note) => [note.id, note]));
    for (const { body, createdAt } of await db.actions.where({ kind: 'note' }).toArray()) {
      const { id, ...edit } = body as WaitingEdit;
      if (subjectId && id !== subjectId) continue;
      const edited = applyEdit(id, notes.get(id) ?? null, edit, createdAt);
      if (edited) notes.set(id, { ...edited, waiting: true });
      else notes.delete(id);
    }
    return [...notes.values()].sort((a, b) => b.updatedAt.localeCompare(a.updatedAt));
  });
}

export async function editNote(id: string, edit: NoteEdit): Promise<void> {
  const body: WaitingEdit = { id, ...edit };
  await act('PATCH /api/notes/:id', {
    kind: 'note',
    label: `Save ${edit.text ? 'the note' : 'tags'} on ${edit.label}`,
    body,
    params: { id },
  });
}
