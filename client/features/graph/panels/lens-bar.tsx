// Says what the map is highlighting and lets the user clear it. Also offers Focus, Similar and Path for the subject.
import { ChevronRight, Focus, Route, Sparkles, X } from 'lucide-react';
import { Fragment, use, type ReactNode } from 'react';
import { Link } from 'react-router';
import { episodeIdOf } from '../../../../shared/corpus/ids.ts';
import { isPart } from '../../../../shared/discovery/graph/model.ts';
import { paths } from '../../../../shared/platform/paths.ts';
import { count } from '../../../../shared/platform/text/format.ts';
import { SessionContext } from '../../../common/device/hooks.ts';
import { Button, Chip, IconButton } from '../../../common/ui/controls.tsx';
import { NO_LENS, type Exploring } from '../exploring.ts';
import { filtersInUse, NO_FILTERS } from '../scene/filters.ts';
import { KIND_WORDS } from '../scene/kinds.ts';

/** How many of a search's matches are offered as chips. */
const MOST_CHIPS = 12;

function Bar(props: {
  close: string;
  onClose: () => void;
  action?: ReactNode;
  chips?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="graph-bar">
      <div className="row">
        <p className="grow clamp" role="status">
          {props.children}
        </p>
        {props.action}
        <IconButton icon={X} label={props.close} onClick={props.onClose} />
      </div>
      {props.chips && <div className="graph-strip">{props.chips}</div>}
    </div>
  );
}

function Answer({ exploring, onFind }: { exploring: Exploring; onFind: () => void }): ReactNode {
  const { lens, picture, setLens } = exploring;
  const isPaired = use(SessionContext) !== null;
  const found = picture.found ?? [];
  const name = (id?: string): ReactNode => <b dir="auto">{picture.find(id)?.label ?? 'a hidden node'}</b>;
  const chips =
    found.length > 0 &&
    found.slice(0, lens.to ? undefined : MOST_CHIPS).map(({ id, label }, index) => (
      <Fragment key={id}>
        {lens.to && index > 0 && <ChevronRight size={14} aria-hidden />}
        <Chip pressed={id === lens.subject} onClick={() => setLens({ subject: id })}>
          {label}
        </Chip>
      </Fragment>
    ));
  const bar = { chips, onClose: () => setLens({ q: null, like: null, from: null, to: null }) };
  if (lens.from && !lens.to) {
    return (
      <Bar
        {...bar}
        chips={null}
        close="Cancel the path"
        action={
          <Button kind="quiet" onClick={onFind}>
            Find
          </Button>
        }
      >
        Pick where the path from {name(lens.from)} should end
      </Bar>
    );
  }
  if (lens.from) {
    return (
      <Bar {...bar} close="Clear the path">
        {found.length > 0 ? (
          <>
            Shortest path: <b>{count(found.length - 1, 'step')}</b>
          </>
        ) : (
          <>
            No path joins {name(lens.from)} and {name(lens.to)}
          </>
        )}
      </Bar>
    );
  }
  if (lens.like) {
    const words = KIND_WORDS[picture.find(lens.like)?.kind ?? 'topic'];
    return (
      <Bar {...bar} close="Clear similar nodes">
        {found.length > 0 ? count(found.length, words.one, words.many) : 'Nothing is'} like {name(lens.like)}
      </Bar>
    );
  }
  if (!lens.q) return null;
  const everything = isPaired && found.length === 0 && (
    <Link className="button quiet" to={paths.search(lens.q)}>
      Search quotes
    </Link>
  );
  return (
    <Bar {...bar} close="Clear the search" action={everything}>
      {found.length > 0 ? count(found.length, 'name matches', 'names match') : 'No name matches'} <b>“{lens.q}”</b>
    </Bar>
  );
}

export function LensBar({ exploring, onFind }: { exploring: Exploring; onFind: () => void }): ReactNode {
  const { lens, picture, source, settings, setLens, set } = exploring;
  const owner = lens.subject && (episodeIdOf(lens.subject) ?? lens.subject);
  const isHidden =
    owner &&
    !lens.focus &&
    !picture.find(lens.subject) &&
    !picture.find(owner) &&
    filtersInUse(settings.filters) > 0 &&
    source.overview.nodes.some(({ id }) => id === owner);
  return (
    <>
      {lens.focus && (
        <Bar close="Back to the whole map" onClose={() => setLens({ focus: null })}>
          Only <b dir="auto">{picture.scene.byId.get(lens.focus)?.label ?? 'one node'}</b> and its neighbours
        </Bar>
      )}
      <Answer exploring={exploring} onFind={onFind} />
      {isHidden && (
        <div className="graph-bar row">
          <p className="grow">The filters hide this one.</p>
          <Button kind="quiet" onClick={() => set({ filters: NO_FILTERS })}>
            Clear filters
          </Button>
        </div>
      )}
    </>
  );
}

export function SubjectActions({ exploring: { lens, picture, setLens } }: { exploring: Exploring }): ReactNode {
  const isPaired = use(SessionContext) !== null;
  const subject = picture.find(lens.subject);
  if (!subject) return null;
  const action = (
    Icon: typeof Focus,
    word: string,
    label: string,
    changes: Parameters<typeof setLens>[0],
  ): ReactNode => (
    <button type="button" aria-label={label} title={label} onClick={() => setLens({ ...NO_LENS, ...changes })}>
      <Icon size={17} aria-hidden />
      {word}
    </button>
  );
  return (
    <div className="map-over graph-actions" role="group" aria-label="Explore from here">
      {lens.focus !== subject.id && action(Focus, 'Focus', 'Focus on this and its neighbours', { focus: subject.id })}
      {isPart(subject)
        ? isPaired && (
            // Insights and quotes are similar by their words, so Search finds those.
            <Link to={paths.search(subject.label.slice(0, 200))} aria-label="Find similar">
              <Sparkles size={17} aria-hidden />
              Similar
            </Link>
          )
        : action(Sparkles, 'Similar', 'Find similar', { like: subject.id })}
      {action(Route, 'Path', 'Path from here to another node', { from: subject.id })}
    </div>
  );
}
