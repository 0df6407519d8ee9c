import { NotebookPen } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSearchParams } from 'react-router';
import { useIsOperator } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { readNotes } from '../../common/device/notes.ts';
import { SubjectRow } from '../../common/library/subject-row.tsx';
import { useChangeQuery } from '../../common/navigation/subject.ts';
import { Chip } from '../../common/ui/controls.tsx';
import { Badge, Empty, Loading } from '../../common/ui/states.tsx';

export function NotesPane(): ReactNode {
  const notes = useLiveQuery(() => readNotes());
  const isOperator = useIsOperator();
  const asked = useSearchParams()[0].get('tag');
  const change = useChangeQuery();
  if (!notes) return <Loading />;
  if (notes.length === 0) {
    return (
      <Empty icon={NotebookPen} title="No notes yet">
        {isOperator
          ? 'Open an episode, a topic or a person and add a note or a tag. They gather here.'
          : 'Notes and tags appear here once whoever runs this relay writes some.'}
      </Empty>
    );
  }
  const tags = [...new Set(notes.flatMap((note) => note.tags))].sort();
  const chosen = tags.find((tag) => tag === asked);
  return (
    <div className="column">
      {tags.length > 0 && (
        <div className="chips" role="group" aria-label="Tags">
          {tags.map((tag) => (
            <Chip
              key={tag}
              pressed={tag === chosen}
              onClick={() => change({ tag: tag === chosen ? null : tag }, { replace: true })}
            >
              {tag}
            </Chip>
          ))}
        </div>
      )}
      <ul className="list" aria-label="Notes">
        {notes
          .filter((note) => !chosen || note.tags.includes(chosen))
          .map((note) => (
            <li key={note.id}>
              <SubjectRow id={note.id} label={note.label} at={note.updatedAt}>
                <span className="clamp" dir="auto">
                  {note.text}
                </span>
                <span className="row wrap library-tags">
                  {note.merged && <Badge tone="warn">Two versions kept</Badge>}
                  {note.tags.map((tag) => (
                    <Badge key={tag}>{tag}</Badge>
                  ))}
                </span>
              </SubjectRow>
            </li>
          ))}
      </ul>
    </div>
  );
}
