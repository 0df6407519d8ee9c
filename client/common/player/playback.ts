// What the player is doing, for screens to follow. Only `play.ts` changes it.
import { createStore } from '../device/store.ts';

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

/** What is playing, or null while the player is closed. */
export const playback = createStore<Playback | null>(null);
/** The playback position in seconds. It has its own store, since it changes several times a second. */
export const playhead = createStore(0);
