import { Play, Waypoints } from 'lucide-react';
import { memo, useCallback, useDeferredValue, useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import type { Hit } from '../../../shared/contract/search.ts';
import { isEntity, type PassageType } from '../../../shared/discovery/search/passages.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { clock, date } from '../../../shared/platform/text/format.ts';
import { MachineLabel } from '../../common/library/machine-label.tsx';
import { useOpenSubject } from '../../common/navigation/subject.ts';
import { playFrom } from '../../common/player/play.ts';
import { IconButton } from '../../common/ui/controls.tsx';
import { Highlight } from './highlight.tsx';

export const TYPE_NAMES: Record<PassageType, string> = {
  insight: 'Insight',
  quote: 'Quote',
  summary: 'Summary',
  episode: 'Episode',
  topic: 'Topic',
  person: 'Person',
  org: 'Organisation',
  note: 'Note',
  transcript: 'Transcript',
};

function Attribution({ hit }: { hit: Hit }): ReactNode {
  if (isEntity(hit) || !hit.feedTitle) return null;
  const parts = [hit.type !== 'episode' && hit.episodeTitle, hit.feedTitle, hit.publishedAt && date(hit.publishedAt)];
  return <span className="muted small clamp">{parts.filter(Boolean).join(' · ')}</span>;
}

type Open = (hit: Hit, where: 'here' | 'graph' | 'library') => void;

/** Returns a stable function. The router's functions change with each URL, which would redraw every card. */
function useOpen(onUse: () => void): Open {
  const navigate = useNavigate();
  const openSubject = useOpenSubject();
  const latest = useRef<Open>(null);
  useEffect(() => {
    latest.current = ({ type, subjectId, startSeconds, text }, where) => {
      onUse();
      const position = startSeconds === null ? { find: text.slice(0, 40) } : { at: String(startSeconds) };
      if (where === 'graph') void navigate(paths.graph({ subject: subjectId }));
      else if (where === 'library') void navigate(paths.subject(subjectId));
      else if (type === 'transcript') void navigate(paths.transcript(subjectId, position));
      else openSubject(subjectId);
    };
  });
  return useCallback((hit, where) => latest.current?.(hit, where), []);
}

const ResultCard = memo(({ hit, terms, open }: { hit: Hit; terms: string[]; open: Open }): ReactNode => {
  const { type, episodeId, startSeconds } = hit;
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const all = [...document.querySelectorAll<HTMLElement>('[data-result]')];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step)
      (
        all[all.indexOf(event.currentTarget) + step] ?? document.querySelector<HTMLElement>('[data-search-box]')
      )?.focus();
    else if (event.key.toLowerCase() === 'g') open(hit, 'graph');
    else if (event.key.toLowerCase() === 'l') open(hit, 'library');
    else return;
    event.preventDefault();
  };
  const remarks = [
    hit.speaker,
    startSeconds !== null && clock(startSeconds),
    hit.fromShowNotes && !isEntity(hit) && 'from show notes',
  ];
  return (
    <li className="result">
      <button
        type="button"
        className="item"
        data-result
        aria-keyshortcuts="G L"
        onClick={() => open(hit, 'here')}
        onKeyDown={onKeyDown}
      >
        <span className="small muted one-line">
          <strong className="result-type" data-type={type}>
            {TYPE_NAMES[type]}
          </strong>
          {remarks.map((remark) => remark && ` · ${remark}`)}
        </span>
        <span className={isEntity(hit) || type === 'episode' ? 'result-name clamp' : 'result-text clamp'} dir="auto">
          <Highlight text={hit.text} terms={terms} snippet />
        </span>
        <Attribution hit={hit} />
        {hit.machineTranscript && !isEntity(hit) && type !== 'episode' && <MachineLabel />}
      </button>
      <div className="result-actions">
        <IconButton icon={Waypoints} label="Open in graph" onClick={() => open(hit, 'graph')} />
        {episodeId && startSeconds !== null && (
          <IconButton
            icon={Play}
            label={`Play from ${clock(startSeconds)}`}
            onClick={() => playFrom(episodeId, startSeconds)}
          />
        )}
      </div>
    </li>
  );
});

/** This many results fill about one phone screen. */
const AT_ONCE = 4;

/** The first results are drawn at once and the rest when there is time, so that they keep up with typing. */
export function ResultList({
  label,
  hits,
  terms,
  onUse,
}: {
  label: string;
  hits: Hit[];
  terms: string[];
  onUse: () => void;
}): ReactNode {
  const open = useOpen(onUse);
  const later = { hits: useDeferredValue(hits, []), terms: useDeferredValue(terms) };
  const shown = [...hits.slice(0, AT_ONCE), ...later.hits.slice(AT_ONCE, hits.length)];
  return (
    <ul className="list" aria-label={label}>
      {shown.map((hit, index) => (
        <ResultCard key={index} hit={hit} terms={index < AT_ONCE ? terms : later.terms} open={open} />
      ))}
    </ul>
  );
}
