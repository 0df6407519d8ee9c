// What the player is doing, for screens to follow. Only `play.ts` changes it.
import { cell } from '../device/cell.ts';

export interface Playback {
  episodeId: string;
  title: string;
  feedId: string;
  feedTitle: string;
  durationSeconds: number | null;
  state: 'loading' | 'playing' | 'paused' | 'failed';
  /** Why the audio did not load, while the state is `failed`. */
  failure: string | null;
}

/** Null while the player is closed. */
export const playback = cell<Playback | null>(null);
/** In seconds. Apart from the rest, since it changes several times a second. */
export const playhead = cell(0);
