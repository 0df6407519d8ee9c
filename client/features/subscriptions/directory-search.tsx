import { useQuery } from '@tanstack/react-query';
import { ChevronRight, Search, SearchX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link, useLocation, useNavigate } from 'react-router';
import type { DirectoryShow } from '../../../shared/contract/previews.ts';
import { paths } from '../../../shared/platform/paths.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Button } from '../../common/ui/controls.tsx';
import { Cover } from '../../common/ui/cover.tsx';
import { Section } from '../../common/ui/screen.tsx';
import { Badge, Empty, Failure, Loading } from '../../common/ui/states.tsx';
import './paste-box.css';

function Result({ show: { title, author, episodeCount, coverUrl, input } }: { show: DirectoryShow }): ReactNode {
  const about = (
    <>
      <Cover title={title} src={coverUrl} />
      <span className="grow column tight">
        <strong className="clamp" dir="auto">
          {title}
        </strong>
        <span className="muted small one-line">
          {[author, episodeCount && count(episodeCount, 'episode')].filter(Boolean).join(' · ')}
        </span>
      </span>
    </>
  );
  return input ? (
    <Link className="item" to={paths.add()} replace={false} state={{ text: input }}>
      {about}
      <ChevronRight size={18} color="var(--muted)" aria-hidden />
    </Link>
  ) : (
    <div className="item">
      {about}
      <Badge>No public feed</Badge>
    </div>
  );
}

/** Nothing goes to Apple until the search is asked for: the words may be whatever was on the clipboard. */
export function DirectorySearch({ words }: { words: string }): ReactNode {
  const navigate = useNavigate();
  // The search is stored in the history entry, so that Back from a preview returns to these results.
  const state = useLocation().state as { asked?: string } | null;
  const asked = state?.asked ?? '';
  const [term, setTerm] = useState(asked || words);
  const shows = useQuery({
    ...relayQuery('GET /api/directory', { query: { q: asked } }),
    enabled: asked !== '',
    staleTime: Infinity,
  });
  return (
    <Section title="Search Apple Podcasts">
      <form
        className="paste-box row"
        onSubmit={(event) => {
          event.preventDefault();
          void navigate(paths.add(), { replace: true, state: { ...state, asked: term.trim() } });
        }}
      >
        <input
          aria-label="Name of the show"
          placeholder="Name of the show"
          enterKeyHint="search"
          maxLength={200}
          value={term}
          onChange={(event) => setTerm(event.target.value)}
        />
        <Button kind="primary" type="submit" icon={Search} disabled={!term.trim()}>
          Search
        </Button>
      </form>
      {shows.isLoading && <Loading>Searching…</Loading>}
      <Failure error={shows.error} retry={shows.refetch} />
      {shows.data?.items.length === 0 && (
        <Empty icon={SearchX} title="No show by that name">
          Try fewer words, or the host’s name.
        </Empty>
      )}
      {Boolean(shows.data?.items.length) && (
        <ul className="list">
          {shows.data?.items.map((show, index) => (
            <li key={index}>
              <Result show={show} />
            </li>
          ))}
        </ul>
      )}
    </Section>
  );
}
