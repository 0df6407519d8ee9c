import type { ReactNode } from 'react';
import type { EpisodeSource } from '../../../shared/contract/episodes.ts';
import { Badge } from '../ui/states.tsx';

/** Marks an episode that was built from its show notes. Any other shows nothing. */
export function SourceBadge({ source }: { source: EpisodeSource }): ReactNode {
  return source === 'show-notes' && <Badge tone="warn">From show notes</Badge>;
}
