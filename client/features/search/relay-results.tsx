// What only the relay can find: words in transcripts that this device lacks, and passages of similar meaning.
import { useQuery } from '@tanstack/react-query';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { Hit } from '../../../shared/contract/search.ts';
import { isDuplicate, type Filters } from '../../../shared/discovery/search/passages.ts';
import { queryTermsOf } from '../../../shared/discovery/search/terms.ts';
import { count } from '../../../shared/platform/text/format.ts';
import { isUnreachable } from '../../common/device/api.ts';
import { useIsOnline } from '../../common/device/hooks.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { Section } from '../../common/ui/screen.tsx';
import { Failure, Loading, Notice } from '../../common/ui/states.tsx';
import { queryStringOf } from './query.ts';
import { ResultList } from './result-list.tsx';

/** A search by meaning can be a paid call, so the relay is asked once typing pauses. */
const PAUSE_MS = 450;
const TITLES = { words: 'In full transcripts', meaning: 'Similar in meaning' };

interface Props {
  query: string;
  filters: Filters;
  shown: Hit[];
  onUse: () => void;
}

export function RelayResults({ query, filters, shown, onUse }: Props): ReactNode {
  const online = useIsOnline();
  const grounded = filters.grounded ? 'true' : undefined;
  const wanted = queryStringOf(query, filters);
  const [settled, setSettled] = useState('');
  useEffect(() => {
    const timer = setTimeout(() => setSettled(wanted), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [wanted]);
  // Each reply is stored under its own query, so a slow one cannot stand in for a newer one.
  const { data, error, refetch } = useQuery({
    ...relayQuery('GET /api/search', { query: { q: query, ...filters, grounded, beyondDevice: 'true' } }),
    enabled: online && settled === wanted,
    staleTime: 30_000,
    refetchInterval: ({ state }) => (state.data?.pending ? 5000 : false),
  });
  const terms = useMemo(() => queryTermsOf(query), [query]);

  if (!data && (!online || isUnreachable(error))) {
    return (
      <Notice>These are from this device alone. Full transcripts are searched when the relay can be reached.</Notice>
    );
  }
  if (!data) return error ? <Failure error={error} retry={refetch} /> : <Loading>Searching full transcripts…</Loading>;
  const fresh = data.items.filter((hit) => !shown.some((other) => isDuplicate(hit, other)));
  return (
    <>
      {(['words', 'meaning'] as const).map((by) => {
        const hits = fresh.filter((hit) => hit.by === by);
        return (
          hits.length > 0 && (
            <Section key={by} title={TITLES[by]} action={<span className="muted small">from the relay</span>}>
              <ResultList label={TITLES[by]} hits={hits} terms={terms} onUse={onUse} />
            </Section>
          )
        );
      })}
      {data.pending > 0 && <Notice>The relay is still reading {count(data.pending, 'transcript')}.</Notice>}
      {data.meaningProblem && <Notice tone="warn">Search by meaning failed: {data.meaningProblem}</Notice>}
      {fresh.length + data.pending === 0 && (
        <p className="muted small">The relay found nothing more in full transcripts.</p>
      )}
    </>
  );
}
