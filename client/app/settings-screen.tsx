// The list of settings pages, and the frame of each.
import {
  Bell,
  ChevronRight,
  Cloud,
  Eye,
  HardDrive,
  History,
  Palette,
  Rss,
  Send,
  Server,
  Smartphone,
  Sparkles,
  type LucideIcon,
} from 'lucide-react';
import { lazy, Suspense, type ComponentType, type ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { paths } from '../../shared/platform/paths.ts';
import { useIsOperator } from '../common/device/hooks.ts';
import { Screen } from '../common/ui/screen.tsx';
import { Loading } from '../common/ui/states.tsx';

interface SettingsPage {
  title: string;
  about: string;
  Icon: LucideIcon;
  Page: ComponentType;
}

const page = (
  title: string,
  about: string,
  Icon: LucideIcon,
  load: () => Promise<{ default: ComponentType }>,
): SettingsPage => ({ title, about, Icon, Page: lazy(load) });

const THIS_DEVICE: Record<string, SettingsPage> = {
  notifications: page(
    'Notifications',
    'Turn on and check pushes',
    Bell,
    () => import('../features/alerts/notifications-page.tsx'),
  ),
  appearance: page(
    'Appearance',
    'Theme and density',
    Palette,
    () => import('../features/settings/appearance-page.tsx'),
  ),
  storage: page(
    'Storage',
    'What is kept for offline use',
    HardDrive,
    () => import('../features/settings/storage-page.tsx'),
  ),
  history: page('History', 'What you opened lately', History, () => import('../features/settings/history-page.tsx')),
  devices: page('Devices', 'Pairing and signing out', Smartphone, () => import('../features/access/devices-page.tsx')),
};

const THE_RELAY: Record<string, SettingsPage> = {
  feeds: page(
    'Subscriptions',
    'The shows you follow, import and export',
    Rss,
    () => import('../features/subscriptions/feeds-page.tsx'),
  ),
  watches: page(
    'Watches',
    'Get a push when something is mentioned',
    Eye,
    () => import('../features/watches/watches-page.tsx'),
  ),
  channels: page(
    'Alert channels',
    'Slack, Discord, quiet hours and hooks',
    Send,
    () => import('../features/alerts/channels-page.tsx'),
  ),
  models: page(
    'Models and budget',
    'Optional, for better transcripts and summaries',
    Sparkles,
    () => import('../features/models/models-page.tsx'),
  ),
  stack: page(
    'Stack',
    'The pipeline that reads your episodes',
    Server,
    () => import('../features/stack/stack-page.tsx'),
  ),
  hosting: page(
    'Hosting',
    'Backups, deploys and the codespace',
    Cloud,
    () => import('../features/hosting/hosting-page.tsx'),
  ),
};

function PageList(props: { title: string; about?: string; pages: Record<string, SettingsPage> }): ReactNode {
  return (
    <section className="column">
      <h2>{props.title}</h2>
      {props.about && <p className="muted small">{props.about}</p>}
      <ul className="list">
        {Object.entries(props.pages).map(([name, { title, about, Icon }]) => (
          <li key={name}>
            <Link className="item" to={paths.settings(name)}>
              <Icon color="var(--accent)" aria-hidden />
              <span className="grow column tight">
                <strong>{title}</strong>
                <span className="muted small">{about}</span>
              </span>
              <ChevronRight size={18} color="var(--muted)" aria-hidden />
            </Link>
          </li>
        ))}
      </ul>
    </section>
  );
}

export default function SettingsScreen(): ReactNode {
  const isOperator = useIsOperator();
  const name = useParams().page;
  const open = Object.entries({ ...THIS_DEVICE, ...(isOperator && THE_RELAY) }).find(([key]) => key === name)?.[1];
  return open ? (
    <Screen title={open.title} back={paths.settings()}>
      <Suspense fallback={<Loading />}>
        <open.Page />
      </Suspense>
    </Screen>
  ) : (
    <Screen title="Settings" back={paths.home()}>
      <PageList title="This device" pages={THIS_DEVICE} />
      {isOperator && (
        <PageList
          title="The relay"
          about="The part of Earshot that runs on your computer or server. These settings apply to every device."
          pages={THE_RELAY}
        />
      )}
    </Screen>
  );
}
