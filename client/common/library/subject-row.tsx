import type { ReactNode } from 'react';
import { kindOf } from '../../../shared/corpus/ids.ts';
import { ago } from '../../../shared/platform/text/format.ts';
import { useOpenSubject } from '../navigation/subject.ts';
import { SUBJECT_KINDS } from './subject-kinds.ts';

/** A subject of any kind in a list, with when the user last dealt with it; a tap opens it. */
export function SubjectRow(props: { id: string; label: string; at: string; children?: ReactNode }): ReactNode {
  const openSubject = useOpenSubject();
  const kind = kindOf(props.id) ?? 'topic';
  const { name, Icon } = SUBJECT_KINDS[kind];
  return (
    <button type="button" className="item" onClick={() => openSubject(props.id)}>
      <Icon color={`var(--kind-${kind})`} aria-hidden />
      <span className="grow column tight">
        <strong className="clamp" dir="auto">
          {props.label}
        </strong>
        {props.children}
        <span className="muted small">
          {name} · {ago(props.at)}
        </span>
      </span>
    </button>
  );
}
