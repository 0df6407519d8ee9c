// What the views of several kinds of subject have in common.
import { ChevronRight, Search, Waypoints, type LucideIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import type { Episode, Insight } from '../../../shared/contract/episodes.ts';
import { repeatsAQuote } from '../../../shared/corpus/episode.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { MachineLabel } from '../../common/library/machine-label.tsx';
import { QuoteBlock } from '../../common/library/quote.tsx';
import type { Mention } from '../../common/library/related.ts';
import { useOpenSubject } from '../../common/navigation/subject.ts';
import { Chip } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Badge } from '../../common/ui/states.tsx';

const CHIPS_SHOWN = 12;
/** Search wants every word, so a whole long quote would find only itself. */
const SEARCH_WORDS = 8;

export function ActionLink(props: { to: string; icon: LucideIcon; children: ReactNode }): ReactNode {
  return (
    <Link className="subject-action" to={props.to}>
      <props.icon size={20} aria-hidden />
      {props.children}
    </Link>
  );
}

export function ActionButton(props: {
  icon: LucideIcon;
  pressed?: boolean;
  disabled?: boolean;
  onClick: () => void;
  children: ReactNode;
}): ReactNode {
  const { pressed, disabled, onClick } = props;
  return (
    <button type="button" className="subject-action" aria-pressed={pressed} disabled={disabled} onClick={onClick}>
      <props.icon size={20} aria-hidden />
      {props.children}
    </button>
  );
}

/** The subject's own actions, then the two that every subject has. */
export function Actions({ subject, children }: { subject: Mention; children?: ReactNode }): ReactNode {
  return (
    <div className="subject-actions">
      {children}
      <ActionLink to={paths.graph({ subject: subject.id })} icon={Waypoints}>
        Open in graph
      </ActionLink>
      <ActionLink to={paths.search(subject.label.split(/\s+/).slice(0, SEARCH_WORDS).join(' '))} icon={Search}>
        Search for this
      </ActionLink>
    </div>
  );
}

export function Mentions({
  title,
  mentions,
}: {
  title: string;
  mentions: (Mention & { aside?: string })[];
}): ReactNode {
  const openSubject = useOpenSubject();
  const [all, setAll] = useState(false);
  if (mentions.length === 0) return null;
  const shown = all ? mentions : mentions.slice(0, CHIPS_SHOWN);
  return (
    <Section title={title}>
      <div className="chips subject-chips">
        {shown.map(({ id, label, aside }) => (
          <Chip key={id} onClick={() => openSubject(id)}>
            <bdi>{label}</bdi>
            {aside && <span className="muted"> {aside}</span>}
          </Chip>
        ))}
        {shown.length < mentions.length && (
          <Chip onClick={() => setAll(true)}>{mentions.length - shown.length} more…</Chip>
        )}
      </div>
    </Section>
  );
}

export function Grounding({ episode, insight }: { episode: Episode; insight: Insight }): ReactNode {
  const fromNotes = episode.source === 'show-notes';
  return (
    <span className="row wrap grow small muted">
      {insight.grounded && !fromNotes ? (
        <Badge tone="good">Grounded</Badge>
      ) : (
        <Badge tone={fromNotes ? 'warn' : 'plain'}>{fromNotes ? 'From show notes' : 'No quote found'}</Badge>
      )}
      {insight.confidence !== null && <span>{Math.round(insight.confidence * 100)}% confidence</span>}
      {/* A grounded insight has the label on its quotes. */}
      {episode.source === 'speech-to-text' && !insight.grounded && <MachineLabel />}
    </span>
  );
}

export function InsightCard({ episode, insight }: { episode: Episode; insight: Insight }): ReactNode {
  const openSubject = useOpenSubject();
  return (
    <li className="subject-insight column">
      <button type="button" className="subject-insight-head" onClick={() => openSubject(insight.id)}>
        <span className="row">
          <Grounding episode={episode} insight={insight} />
          <ChevronRight size={17} color="var(--muted)" role="img" aria-label="Open insight" />
        </span>
        {!repeatsAQuote(insight) && <strong dir="auto">{insight.text}</strong>}
      </button>
      {insight.quotes.map((quote) => (
        <QuoteBlock key={quote.id} episode={episode} quote={quote} />
      ))}
    </li>
  );
}

/** A publisher's or a model's text, cut short until it is asked for. */
export function LongText({ text }: { text: string }): ReactNode {
  const [whole, setWhole] = useState(text.length < 420);
  return (
    <div>
      <p className={whole ? 'subject-text' : 'subject-text clamp'} dir="auto">
        {text}
      </p>
      {!whole && (
        <button type="button" className="button quiet subject-more" onClick={() => setWhole(true)}>
          Read more
        </button>
      )}
    </div>
  );
}
