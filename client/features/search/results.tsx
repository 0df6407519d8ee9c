import { SearchX } from 'lucide-react';
import { memo, useDeferredValue, type ReactNode } from 'react';
import { queryTermsOf } from '../../../shared/discovery/search/terms.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { Empty, Loading, Notice } from '../../common/ui/states.tsx';
import { activeFilterCount } from './query.ts';
import { RelayResults } from './relay-results.tsx';
import { ResultList } from './result-list.tsx';
import { ResultSummary } from './result-summary.tsx';
import { useSearchResult, type AnsweredSearch } from './use-device-search.ts';

const CAVEATS = { exact: '', near: ' with a similar spelling', some: ' for some of the words' };

interface Props {
  answer: AnsweredSearch;
  onUse: () => void;
}

function FromDevice({ answer: { question, found, left }, onUse }: Props): ReactNode {
  const { hits, terms, match } = found;
  if (hits.length > 0) {
    return (
      <>
        <p className="muted small" role="status">
          {count(hits.length, 'result')} on this device{CAVEATS[match]}
        </p>
        <ResultSummary hits={hits} />
        <ResultList label="Results" hits={hits} terms={terms} onUse={onUse} />
      </>
    );
  }
  // While the index is still filling, finding nothing is not yet an answer.
  if (left !== 0) return <Loading>Searching…</Loading>;
  const hint = activeFilterCount(question.filters) > 0 ? 'Try it with fewer filters.' : 'Try fewer or other words.';
  return (
    <Empty icon={SearchX} title="Nothing on this device">
      {queryTermsOf(question.query).length > 0 ? hint : 'Those words are too common to search for.'}
    </Empty>
  );
}

const FromRelay = memo(({ answer: { question, found }, onUse }: Props): ReactNode => {
  const { query, filters } = question;
  const wanted = queryTermsOf(query).length > 0 && (!filters.type || filters.type === 'transcript');
  return wanted && <RelayResults query={query} filters={filters} shown={found.hits} onUse={onUse} />;
});

/** The results follow the engine's answers rather than the input, so a keystroke draws them once. */
export const Results = memo(({ onUse }: Pick<Props, 'onUse'>): ReactNode => {
  const answer = useSearchResult();
  const later = useDeferredValue(answer);
  if (!answer?.question.query) return <Loading>Searching…</Loading>;
  const left = answer.left ?? 0;
  return (
    <div className="column" data-answered={answer.left === 0 ? answer.question.query : undefined}>
      {left > 25 && <Notice>Preparing search: {count(left, 'episode')} to go.</Notice>}
      <FromDevice answer={answer} onUse={onUse} />
      {later && <FromRelay answer={later} onUse={onUse} />}
    </div>
  );
});
