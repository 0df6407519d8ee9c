// The app's one audio element, and the lock screen's controls for it.
import { pathOf } from '../../../shared/platform/request.ts';
import { db } from '../device/database.ts';
import { preference } from '../device/preference.ts';
import { toast } from '../ui/toast.ts';
import { playback, playhead, type Playback } from './playback.ts';

export const SKIP_SECONDS = { back: 15, forward: 30 };
export const speed = preference('speed', 1);

const audio = new Audio();
const mediaSession = 'mediaSession' in navigator ? navigator.mediaSession : null;
/** Addresses of the current episode's audio that are yet to be tried, best first. */
let untried: string[] = [];
let latestTap = 0;
/** The `listenedAt` that the current episode had when its audio was loaded. */
let loadedListenedAt: string | undefined;

function change(changes: Partial<Playback>): void {
  const current = playback.get();
  if (current) playback.set({ ...current, ...changes });
}

function start(): void {
  audio.play().catch((error: DOMException) => {
    // Other refusals are a newer load taking over, or come with an `error` event.
    if (error.name === 'NotAllowedError') change({ state: 'paused' });
  });
}

function tryNextAddress(): void {
  const address = untried.shift();
  if (!address) {
    const failure = navigator.onLine
      ? 'The audio could not be loaded. Its publisher may have moved it.'
      : 'You are offline, and audio needs a connection.';
    return change({ state: 'failed', failure });
  }
  audio.src = address;
  audio.defaultPlaybackRate = audio.playbackRate = speed.get();
  change({ state: 'loading', failure: null });
  start();
}

/** Plays an episode from a moment, or from its start when the moment is unknown. Call it straight from a tap. */
export function playFrom(episodeId: string, seconds: number | null): void {
  const current = playback.get();
  const tap = ++latestTap;
  const isLoaded = current?.episodeId === episodeId && current.state !== 'failed';
  if (isLoaded) {
    seekTo(seconds ?? 0);
    start();
  }
  // Safari lets an element play later only if it was loaded during a tap, and the database answers after the tap.
  if (!current) audio.load();
  void db.episodes.get(episodeId).then((episode) => {
    // An episode that has been transcribed since it was loaded has its times in another recording.
    if (tap !== latestTap || (isLoaded && (!episode || episode.listenedAt === loadedListenedAt))) return;
    if (!episode?.hasAudio) return toast('This episode has no audio to play.');
    const { title, feedId, feedTitle, durationSeconds, audioUrl, listenedAt } = episode;
    loadedListenedAt = listenedAt;
    playback.set({ episodeId, title, feedId, feedTitle, durationSeconds, state: 'loading', failure: null });
    playhead.set(seconds ?? 0);
    // The relay has a private feed's secret, and can fetch plain http where a secure page may not.
    untried = [...(audioUrl ? [audioUrl] : []), pathOf('GET /api/audio/:id', { params: { id: episodeId } })];
    // Each download from a publisher has other advertisements, so quotes fit only the copy that the relay heard.
    if (listenedAt) untried.reverse();
    tryNextAddress();
    if (!mediaSession) return;
    const artwork = [{ src: pathOf('GET /api/covers/:id', { params: { id: feedId } }) }];
    mediaSession.metadata = new MediaMetadata({ title, artist: feedTitle, artwork });
  });
}

export function seekTo(seconds: number): void {
  playhead.set(Math.max(0, Math.min(seconds, audio.duration || Infinity)));
  if (audio.readyState >= audio.HAVE_METADATA) audio.currentTime = playhead.get();
}

export const skip = (seconds: number): void => seekTo(playhead.get() + seconds);

export function pause(): void {
  audio.pause();
  if (playback.get()?.state !== 'failed') change({ state: 'paused' });
}

export function resume(): void {
  const current = playback.get();
  if (current?.state === 'failed') playFrom(current.episodeId, playhead.get());
  else if (current) start();
}

export function closePlayer(): void {
  latestTap++;
  playback.set(null);
  audio.removeAttribute('src');
  audio.load();
  if (mediaSession) mediaSession.metadata = null;
}

function showPosition(): void {
  const { duration, playbackRate, currentTime } = audio;
  if (!Number.isFinite(duration)) return;
  change({ durationSeconds: duration });
  mediaSession?.setPositionState({ duration, playbackRate, position: Math.min(currentTime, duration) });
}

speed.subscribe(() => (audio.defaultPlaybackRate = audio.playbackRate = speed.get()));
audio.addEventListener('error', tryNextAddress);
audio.addEventListener('loadedmetadata', () => seekTo(playhead.get()));
audio.addEventListener('playing', () => change({ state: 'playing' }));
audio.addEventListener('waiting', () => change({ state: 'loading' }));
audio.addEventListener('pause', () => audio.paused && !audio.error && change({ state: 'paused' }));
audio.addEventListener('timeupdate', () => {
  // A new source reports zero until it has loaded, which would forget the moment that was asked for.
  if (audio.readyState >= audio.HAVE_CURRENT_DATA) playhead.set(audio.currentTime);
});
for (const event of ['durationchange', 'ratechange', 'seeked']) audio.addEventListener(event, showPosition);

mediaSession?.setActionHandler('play', resume);
mediaSession?.setActionHandler('pause', pause);
mediaSession?.setActionHandler('stop', closePlayer);
mediaSession?.setActionHandler('seekbackward', ({ seekOffset }) => skip(-(seekOffset ?? SKIP_SECONDS.back)));
mediaSession?.setActionHandler('seekforward', ({ seekOffset }) => skip(seekOffset ?? SKIP_SECONDS.forward));
mediaSession?.setActionHandler('seekto', ({ seekTime }) => seekTo(seekTime ?? 0));
