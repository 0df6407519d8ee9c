import { MoveRight, Search, Sparkle, TrendingDown, TrendingUp, Waypoints } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { useLiveQuery } from '../../common/device/live-query.ts';
import { useOpenSubject } from '../../common/navigation/subject.ts';
import { Section } from '../../common/ui/screen.tsx';
import { Badge } from '../../common/ui/states.tsx';
import type { TopicBand } from './picks.ts';
import { readTopics, type Period } from './read-digest.ts';

const TRENDS = {
  new: { words: 'New', tone: 'accent', Icon: Sparkle },
  rising: { words: 'Rising', tone: 'good', Icon: TrendingUp },
  steady: { words: 'Steady', tone: 'plain', Icon: MoveRight },
  falling: { words: 'Falling', tone: 'plain', Icon: TrendingDown },
} as const;

function Band({ band, most }: { band: TopicBand; most: number }): ReactNode {
  const openSubject = useOpenSubject();
  const { topic, episodes, shows } = band;
  const trend = band.trend && TRENDS[band.trend];
  return (
    <li className="digest-band">
      <button type="button" className="grow column tight" onClick={() => openSubject(topic.id)}>
        <span className="row wrap digest-name">
          <strong className="one-line" dir="auto">
            {topic.label}
          </strong>
          {trend && (
            <Badge tone={trend.tone}>
              <trend.Icon size={12} aria-hidden /> {trend.words}
            </Badge>
          )}
        </span>
        <span className="muted small">
          {count(episodes, 'episode')} · {count(shows, 'show')}
        </span>
        <span className="digest-bar" style={{ width: `${(episodes / most) * 100}%` }} />
      </button>
      <Link className="icon-button" to={paths.search(topic.label)} aria-label={`Search for ${topic.label}`}>
        <Search size={19} aria-hidden />
      </Link>
      <Link className="icon-button" to={paths.graph({ subject: topic.id })} aria-label={`Open ${topic.label} in graph`}>
        <Waypoints size={19} aria-hidden />
      </Link>
    </li>
  );
}

export function TopicBands({ period, when }: { period: Period; when: string }): ReactNode {
  const topics = useLiveQuery(() => readTopics(period), [period]);
  const most = topics?.bands[0]?.episodes;
  if (!most) return null;
  const among = topics.ofWindow
    ? `${count(topics.among, 'episode')} ${when}`
    : `the newest ${count(topics.among, 'episode')}`;
  return (
    <Section title="Topics" action={<span className="muted small digest-among">From {among}</span>}>
      <ul className="list">
        {topics.bands.map((band) => (
          <Band key={band.topic.id} band={band} most={most} />
        ))}
      </ul>
    </Section>
  );
}
