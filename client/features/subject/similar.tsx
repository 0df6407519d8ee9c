import { useQuery } from '@tanstack/react-query';
import { useMemo, type ReactNode } from 'react';
import type { Episode } from '../../../shared/contract/episodes.ts';
import { useAllCards } from '../../common/device/cards.ts';
import { useFact } from '../../common/device/hooks.ts';
import { relayQuery } from '../../common/device/queries.ts';
import { EpisodeRow } from '../../common/library/episode-row.tsx';
import { similarEpisodes } from '../../common/library/related.ts';
import { Section } from '../../common/ui/screen.tsx';

const SHOWN = { sharing: 5, byMeaning: 3 };

/** Similar episodes: first those that share topics or people, then those that a stack's index finds by meaning. */
export function Similar({ episode }: { episode: Episode }): ReactNode {
  const cards = useAllCards();
  const can = useFact('stack')?.can;
  const sharing = useMemo(() => similarEpisodes(episode, cards ?? [], SHOWN.sharing), [episode, cards]);
  const { data } = useQuery({
    ...relayQuery('GET /api/episodes/:id/similar', { params: { id: episode.id } }),
    enabled: Boolean(can?.proxy && can.semanticSearch),
    refetchOnWindowFocus: false,
  });
  const byMeaning = (data?.items ?? [])
    .filter(({ episodeId }) => !sharing.some(({ card }) => card.id === episodeId))
    .flatMap(({ episodeId }) => cards?.find(({ id }) => id === episodeId) ?? []);
  const similar = [
    ...sharing.map(({ card, shared }) => ({ card, why: `Shares ${shared.map(({ label }) => label).join(', ')}` })),
    ...byMeaning.slice(0, SHOWN.byMeaning).map((card) => ({ card, why: 'Close in meaning' })),
  ];
  if (similar.length === 0) return null;
  return (
    <Section title="Similar episodes">
      <ul className="list">
        {similar.map(({ card, why }) => (
          <li key={card.id}>
            <EpisodeRow card={card}>
              <span className="one-line small">{why}</span>
            </EpisodeRow>
          </li>
        ))}
      </ul>
    </Section>
  );
}
