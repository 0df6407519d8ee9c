import { ChevronDown, ChevronUp, Share, X } from 'lucide-react';
import { useRef, type PointerEvent, type ReactNode } from 'react';
import { kindOf } from '../../../shared/corpus/ids.ts';
import { SUBJECT_KINDS } from '../../common/library/subject-kinds.ts';
import { shareAddress } from '../../common/navigation/share.ts';
import { useOpenSubject } from '../../common/navigation/subject.ts';
import { IconButton } from '../../common/ui/controls.tsx';

/** How far the header has to be dragged for the sheet to take its next size. */
const DRAG_PX = 48;

interface SheetHeaderProps {
  id: string;
  /** The subject's name, or undefined while there is nothing to share. */
  label: string | undefined;
  expanded: boolean;
  onExpand: (expanded: boolean) => void;
}

export function SheetHeader({ id, label, expanded, onExpand }: SheetHeaderProps): ReactNode {
  const openSubject = useOpenSubject();
  const drag = useRef<{ frame: HTMLElement; y: number; height: number }>(null);
  const kind = kindOf(id);
  const look = kind && SUBJECT_KINDS[kind];

  const grab = ({ currentTarget, pointerId, clientY }: PointerEvent<HTMLElement>): void => {
    const frame = currentTarget.closest<HTMLElement>('.subject-frame');
    if (!frame) return;
    currentTarget.setPointerCapture(pointerId);
    drag.current = { frame, y: clientY, height: frame.offsetHeight };
  };
  const move = ({ clientY }: PointerEvent): void => {
    if (!drag.current) return;
    const { frame, y, height } = drag.current;
    const wanted = Math.min(height + y - clientY, frame.getBoundingClientRect().bottom);
    Object.assign(frame.style, { height: `${Math.max(DRAG_PX, wanted)}px`, transition: 'none' });
  };
  const release = ({ clientY, type }: PointerEvent): void => {
    if (!drag.current) return;
    const { frame, y, height } = drag.current;
    const down = type === 'pointercancel' ? 0 : clientY - y;
    drag.current = null;
    Object.assign(frame.style, { height: '', transition: '' });
    if (down < -DRAG_PX) onExpand(true);
    else if (down > (expanded ? height * 0.6 : DRAG_PX * 2)) openSubject(null);
    else if (down > DRAG_PX) onExpand(false);
  };

  return (
    <header className="subject-header">
      <span
        className="subject-grip"
        onPointerDown={grab}
        onPointerMove={move}
        onPointerUp={release}
        onPointerCancel={release}
      />
      <span className="subject-kind grow row" style={{ color: kind ? `var(--kind-${kind})` : undefined }}>
        {look && <look.Icon size={17} aria-hidden />}
        <span>{look?.name}</span>
      </span>
      {label && <IconButton icon={Share} label="Share" onClick={() => void shareAddress(id, label)} />}
      <span className="subject-expand">
        <IconButton
          icon={expanded ? ChevronDown : ChevronUp}
          label={expanded ? 'Shrink' : 'Expand'}
          onClick={() => onExpand(!expanded)}
        />
      </span>
      <IconButton icon={X} label="Close" onClick={() => openSubject(null)} />
    </header>
  );
}
