import type { ReactNode } from 'react';
import type { EpisodeSource } from '../../../shared/contract/episodes.ts';
import { Badge } from '../ui/states.tsx';
import { MachineLabel } from './machine-label.tsx';

/** Marks an episode that was built from anything but its publisher's transcript. */
export function SourceBadge({ source }: { source: EpisodeSource }): ReactNode {
  if (source === 'speech-to-text') return <MachineLabel />;
  return source === 'show-notes' && <Badge tone="warn">From show notes</Badge>;
}
