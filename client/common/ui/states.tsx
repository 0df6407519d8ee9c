// How a screen says that it is empty, loading or in trouble.
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { messageOf } from '../../../shared/platform/problem.ts';
import { isUnreachable } from '../device/api.ts';
import { Button } from './controls.tsx';

export type Tone = 'plain' | 'accent' | 'good' | 'warn' | 'bad';

export function Badge({ tone = 'plain', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge tone-${tone}`}>{children}</span>;
}

export function Notice({
  tone = 'plain',
  action,
  children,
}: {
  tone?: Tone;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className={`notice tone-${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      <div>{children}</div>
      {action}
    </div>
  );
}

/** Shows nothing while there is no error, so a query's or a mutation's `error` can be passed as it is. */
export function Failure({ error, retry }: { error: unknown; retry?: () => unknown }): ReactNode {
  if (!error) return null;
  return (
    <Notice
      tone={isUnreachable(error) ? 'warn' : 'bad'}
      action={retry && <Button onClick={() => void retry()}>Try again</Button>}
    >
      {messageOf(error)}
    </Notice>
  );
}

export function Empty(props: { icon: LucideIcon; title: string; action?: ReactNode; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <props.icon size={28} aria-hidden />
      <h2>{props.title}</h2>
      {props.children && <p className="muted">{props.children}</p>}
      {props.action}
    </div>
  );
}

export function Loading({ children = 'Loading…' }: { children?: ReactNode }): ReactNode {
  return (
    <div className="loading" role="status">
      <span className="spinner" />
      {children}
    </div>
  );
}
