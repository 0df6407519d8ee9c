// The relay's ids for what a stack holds. They depend only on the stack's own ids, so they outlive a redo or a move.
import { sha256 } from '../../platform/access/secrets.ts';

export const showIdOf = (stackFeedId: string): string => `show:${sha256(stackFeedId).slice(0, 12)}`;

export const episodeIdFor = (stackFeedId: string, stackEpisodeId: string): string =>
  `episode:${sha256(`${stackFeedId}\n${stackEpisodeId}`).slice(0, 16)}`;
