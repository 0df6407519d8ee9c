import { ChevronLeft, Settings } from 'lucide-react';
import { createContext, use, useEffect, type ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { IconButton } from './controls.tsx';

/** The banners that go under every screen's header, such as the one that says that the app is offline. */
export const BannersContext = createContext<ReactNode>(null);

interface ScreenProps {
  title: string;
  /** For a screen below a tab: where Back leads when the app was opened here. */
  back?: string;
  /** Icon buttons for the header. */
  actions?: ReactNode;
  /** The children get all the room that is left, in a positioned box that does not scroll. */
  fill?: boolean;
  children: ReactNode;
}

export function Screen({ title, back, actions, fill, children }: ScreenProps): ReactNode {
  const navigate = useNavigate();
  useEffect(() => {
    document.title = title === 'Earshot' ? title : `${title} · Earshot`;
  }, [title]);
  const goBack = (to: string): void => {
    const cameFromApp = Boolean((history.state as { idx?: number } | null)?.idx);
    void (cameFromApp ? navigate(-1) : navigate(to, { replace: true }));
  };
  return (
    <>
      <header className="screen-header">
        {back && (
          <span className="back row">
            <IconButton icon={ChevronLeft} label="Back" onClick={() => goBack(back)} />
          </span>
        )}
        <h1 className="grow one-line" dir="auto">
          {title}
        </h1>
        {actions}
        {!back && (
          <Link className="icon-button" to={paths.settings()} aria-label="Settings">
            <Settings size={22} aria-hidden />
          </Link>
        )}
      </header>
      {use(BannersContext)}
      <div className={fill ? 'screen-fill' : 'screen-body column'}>{children}</div>
    </>
  );
}

/** A titled part of a screen. */
export function Section({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="column" aria-label={title}>
      <div className="row apart">
        <h2>{title}</h2>
        {action}
      </div>
      {children}
    </section>
  );
}
