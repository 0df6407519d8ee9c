import './subject.css';
import { SearchX } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { useLocation } from 'react-router';
import { addToHistory } from '../../common/device/history.ts';
import { useIsOnline, useStore, useSyncPosition } from '../../common/device/hooks.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { createStore } from '../../common/device/store.ts';
import { Empty, Loading } from '../../common/ui/states.tsx';
import { EpisodeView } from './episode-view.tsx';
import { InsightView, QuoteView } from './insight-view.tsx';
import { MentionView } from './mention-view.tsx';
import { NoteSection } from './note-section.tsx';
import { readSubject, sharedTitleOf, type Subject } from './read-subject.ts';
import { SheetHeader } from './sheet-header.tsx';
import { ShowView } from './show-view.tsx';
import { isSheetClosed, useSheetFocus, useSheetScroll } from './use-sheet-navigation.ts';

/** The screen on which the sheet was expanded. It stays so from subject to subject, and shrinks to show a new screen. */
const expandedOn = createStore<string | null>(null);

function View({ subject }: { subject: Subject }): ReactNode {
  switch (subject.kind) {
    case 'show':
      return <ShowView subject={subject} />;
    case 'episode':
      return <EpisodeView subject={subject} />;
    case 'insight':
      return <InsightView subject={subject} />;
    case 'quote':
      return <QuoteView subject={subject} />;
    default:
      return <MentionView subject={subject} />;
  }
}

function Missing({ id }: { id: string }): ReactNode {
  const position = useSyncPosition();
  const online = useIsOnline();
  if (online && (!position?.syncedAt || position.remaining > 0)) return <Loading>Fetching your library…</Loading>;
  return (
    <>
      <Empty icon={SearchX} title="This is not in your library">
        {online
          ? 'It may have been removed, or the link may be from another library.'
          : 'It may be newer than this device’s copy, and appears here once the relay is back.'}
      </Empty>
      <NoteSection id={id} />
    </>
  );
}

export default function SubjectSheet({ id }: { id: string }): ReactNode {
  const sheet = useRef<HTMLDivElement>(null);
  const subject = useLiveQuery(() => readSubject(id), [id]);
  const { pathname } = useLocation();
  const expanded = useStore(expandedOn) === pathname;
  const label = subject?.label;

  useEffect(() => {
    if (label) void addToHistory(id, label);
  }, [id, label]);

  useEffect(
    () => () => {
      if (isSheetClosed()) expandedOn.set(null);
    },
    [],
  );
  useSheetScroll(id, sheet);
  useSheetFocus(sheet);

  return (
    <div ref={sheet} className="subject" tabIndex={-1} data-expanded={expanded}>
      <SheetHeader
        id={id}
        label={subject ? sharedTitleOf(subject) : undefined}
        expanded={expanded}
        onExpand={(on) => expandedOn.set(on ? pathname : null)}
      />
      <div className="subject-body column">
        {subject ? <View subject={subject} /> : subject === null ? <Missing id={id} /> : <Loading />}
      </div>
    </div>
  );
}
