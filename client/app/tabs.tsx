import { Activity, House, Library, Search, Waypoints } from 'lucide-react';
import type { ReactNode } from 'react';
import { NavLink } from 'react-router';
import { paths } from '../../shared/platform/paths.ts';
import { useUnreadCount } from '../features/alerts/unread.ts';

const TABS = [
  { name: 'Home', path: paths.home(), Icon: House },
  { name: 'Library', path: paths.library(), Icon: Library },
  { name: 'Graph', path: paths.graph(), Icon: Waypoints },
  { name: 'Search', path: paths.search(), Icon: Search },
  { name: 'Activity', path: paths.activity(), Icon: Activity },
];

/** The tab bar. Its links carry the open subject from tab to tab. */
export function Tabs({ subjectId }: { subjectId: string | null }): ReactNode {
  const unread = useUnreadCount();
  const search = subjectId ? `?${new URLSearchParams({ subject: subjectId }).toString()}` : '';
  return (
    <nav className="tabs" aria-label="Main">
      <span className="brand">
        <img src="/icon.svg" alt="" width={30} height={30} /> Earshot
      </span>
      {TABS.map(({ name, path, Icon }) => (
        <NavLink key={name} to={path + search} end={path === '/'}>
          <Icon size={23} aria-hidden />
          {name}
          {name === 'Activity' && unread > 0 && (
            <span className="unread">
              {unread > 99 ? '99+' : unread}
              <span className="unseen"> unread</span>
            </span>
          )}
        </NavLink>
      ))}
    </nav>
  );
}
