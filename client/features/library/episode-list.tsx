import { useState, type ReactNode } from 'react';
import type { EpisodeCard } from '../../../shared/contract/episodes.ts';
import { EpisodeRow } from '../../common/library/episode-row.tsx';
import { token } from '../../common/ui/appearance.ts';
import { useWindowList } from './use-window-list.ts';

/** Every row has room for four lines. With one height for all, Back lands on the very row that was left. */
function rowHeight(): number {
  return Math.round(
    parseFloat(getComputedStyle(document.documentElement).fontSize) * 5.2 + parseFloat(token('--gap')) * 1.5,
  );
}

export function EpisodeList({ cards }: { cards: EpisodeCard[] }): ReactNode {
  const [height] = useState(rowHeight);
  const { rows, top, attach } = useWindowList(cards.length, () => height);
  return (
    <ul ref={attach} className="list library-rows" aria-label="Episodes" style={{ height: cards.length * height }}>
      {rows.getVirtualItems().map(({ index, start }) => {
        const card = cards[index];
        return (
          card && (
            <li
              key={card.id}
              aria-setsize={cards.length}
              aria-posinset={index + 1}
              style={{ height, top: start - top }}
            >
              <EpisodeRow card={card} />
            </li>
          )
        );
      })}
    </ul>
  );
}
