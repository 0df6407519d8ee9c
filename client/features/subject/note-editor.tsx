import { Pencil } from 'lucide-react';
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { NOTE_LIMITS } from '../../../shared/corpus/notes/note.ts';
import { messageOf } from '../../../shared/platform/problem.ts';
import { editNote } from '../../common/device/notes.ts';
import { Button } from '../../common/ui/controls.tsx';
import { toast } from '../../common/ui/toast.ts';
import { readDraft, writeDraft, type Draft } from './note-draft.ts';

/** What is typed is saved by its button, and also when the sheet closes or the app goes out of view. */
export function NoteEditor({ id, label, text }: { id: string; label: string; text: string }): ReactNode {
  const [draft, setDraft] = useState(() => {
    const left = readDraft(id);
    return left?.to === text ? null : left;
  });
  const box = useRef<HTMLTextAreaElement>(null);
  const change = (next: Draft | null): void => {
    writeDraft(id, next);
    setDraft(next);
  };

  // A saved draft is removed, since it would otherwise come back over a later edit.
  useEffect(() => {
    if (readDraft(id)?.to === text) writeDraft(id, null);
  }, [id, text]);

  const save = (): void => {
    if (!draft || draft.from === draft.to) return;
    editNote(id, { label, text: draft }).then(
      () => readDraft(id)?.to === draft.to && writeDraft(id, null),
      (error: unknown) => {
        setDraft((typing) => ({ from: draft.from, to: typing?.to ?? draft.to }));
        toast(`The note is not saved yet. ${messageOf(error)}`);
      },
    );
  };
  const saveOnLeaving = useEffectEvent(() => {
    save();
    if (draft) setDraft({ from: draft.to, to: draft.to });
  });
  useEffect(() => {
    const onHide = (): void => {
      if (document.hidden) saveOnLeaving();
    };
    addEventListener('visibilitychange', onHide);
    return () => {
      removeEventListener('visibilitychange', onHide);
      saveOnLeaving();
    };
  }, []);

  if (!draft) {
    const begin = (): void => {
      // A phone raises its keyboard only for a focus that comes within the tap.
      flushSync(() => setDraft({ from: text, to: text }));
      box.current?.focus();
      box.current?.setSelectionRange(text.length, text.length);
    };
    return (
      <button type="button" className="subject-note row" onClick={begin}>
        <span className={text ? 'grow subject-text' : 'grow muted'} dir="auto">
          {text || 'Add a note'}
        </span>
        <Pencil size={17} color="var(--muted)" role="img" aria-label="Edit note" />
      </button>
    );
  }
  const tooLong = draft.to.length > Math.max(NOTE_LIMITS.text, draft.from.length);
  const finish = (): void => {
    save();
    setDraft(null);
  };
  return (
    <>
      <textarea
        ref={box}
        aria-label="Note"
        dir="auto"
        rows={4}
        value={draft.to}
        onChange={(event) => change({ ...draft, to: event.target.value })}
      />
      {tooLong && (
        <p className="small subject-warning" role="alert">
          A note holds {NOTE_LIMITS.text.toLocaleString('en-US')} characters. Shorten this one to save it.
        </p>
      )}
      <div className="row">
        <Button kind="primary" disabled={tooLong} onClick={finish}>
          Save note
        </Button>
        <Button kind="quiet" onClick={() => change(null)}>
          Cancel
        </Button>
      </div>
    </>
  );
}
