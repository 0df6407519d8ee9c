import { Tag, X } from 'lucide-react';
import { useEffect, useEffectEvent, useId, useState, type ReactNode } from 'react';
import { NOTE_LIMITS, tagsIn } from '../../../shared/corpus/notes/note.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { editNote, readNotes } from '../../common/device/notes.ts';
import { Chip } from '../../common/ui/controls.tsx';
import { toast, toastFailure } from '../../common/ui/toast.ts';

export function TagEditor({ id, label, tags }: { id: string; label: string; tags: string[] }): ReactNode {
  const [typed, setTyped] = useState('');
  const listId = useId();
  const inUse = useLiveQuery(async () => [...new Set((await readNotes()).flatMap((note) => note.tags))], [], []);

  const add = (): void => {
    const addTags = tagsIn(typed);
    if (addTags.length > NOTE_LIMITS.tags || addTags.some((tag) => tag.length > NOTE_LIMITS.tag)) {
      return toast(`Add up to ${NOTE_LIMITS.tags} tags at once, each of up to ${NOTE_LIMITS.tag} characters.`);
    }
    setTyped('');
    if (addTags.length > 0) editNote(id, { label, addTags }).catch(toastFailure);
  };
  const addOnLeaving = useEffectEvent(add);
  useEffect(() => () => addOnLeaving(), []);

  return (
    <form
      className="chips subject-tags"
      onSubmit={(event) => {
        event.preventDefault();
        add();
      }}
    >
      <Tag size={16} color="var(--muted)" aria-hidden />
      {tags.map((tag) => (
        <Chip
          key={tag}
          icon={X}
          aria-label={`Remove tag ${tag}`}
          onClick={() => void editNote(id, { label, removeTags: [tag] }).catch(toastFailure)}
        >
          {tag}
        </Chip>
      ))}
      <input
        aria-label="Add a tag"
        placeholder="Add a tag"
        list={listId}
        autoCapitalize="none"
        enterKeyHint="done"
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
        onBlur={add}
      />
      <datalist id={listId}>
        {inUse
          .filter((tag) => !tags.includes(tag))
          .map((tag) => (
            <option key={tag}>{tag}</option>
          ))}
      </datalist>
    </form>
  );
}
