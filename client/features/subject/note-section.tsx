import type { ReactNode } from 'react';
import { NOTE_LIMITS } from '../../../shared/corpus/notes/note.ts';
import { useIsOnline, useIsOperator } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { editNote, readNotes } from '../../common/device/notes.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Badge, Notice } from '../../common/ui/states.tsx';
import { toastFailure } from '../../common/ui/toast.ts';
import { NoteEditor } from './note-editor.tsx';
import { TagEditor } from './tag-editor.tsx';

/** With no `label` the subject is gone, and only a note that it left behind is shown. */
export function NoteSection({ id, label: given }: { id: string; label?: string }): ReactNode {
  const isOperator = useIsOperator();
  const online = useIsOnline();
  const notes = useLiveQuery(() => readNotes(id), [id]);
  const note = notes?.[0];
  const label = (given ?? note?.label)?.slice(0, NOTE_LIMITS.label);
  if (!notes || !label || (!note && !isOperator)) return null;
  const { text = '', tags = [] } = note ?? {};
  const accept = (): void => void editNote(id, { label, text: { from: text, to: text } }).catch(toastFailure);
  const state = note?.waiting && (online ? 'Saving…' : 'Saved here; syncs later');
  return (
    <Section
      title="Notes"
      action={
        <span className="muted small" role="status">
          {state}
        </span>
      }
    >
      {!given && <p className="muted small">On {label}</p>}
      {note?.merged && isOperator && (
        <Notice tone="warn" action={<Button onClick={accept}>Looks right</Button>}>
          This note was changed in two places at once. Both versions are kept below.
        </Notice>
      )}
      <div className="card column subject-notes">
        {isOperator ? (
          <>
            <NoteEditor id={id} label={label} text={text} />
            <TagEditor id={id} label={label} tags={tags} />
          </>
        ) : (
          <div className="column subject-note">
            {text && (
              <p className="subject-text" dir="auto">
                {text}
              </p>
            )}
            {tags.length > 0 && (
              <p className="row wrap">
                {tags.map((tag) => (
                  <Badge key={tag}>{tag}</Badge>
                ))}
              </p>
            )}
          </div>
        )}
      </div>
    </Section>
  );
}
