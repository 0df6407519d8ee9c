import './player.css';
import { ChevronDown, Pause, Play, RotateCcw, RotateCw, ScrollText, X } from 'lucide-react';
import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { clock } from '../../../shared/platform/text/format.ts';
import { readLocal } from '../device/database.ts';
import { useStore } from '../device/hooks.ts';
import { useOpenSubject } from '../navigation/subject.ts';
import { IconButton } from '../ui/controls.tsx';
import { ShowCover } from '../ui/show-cover.tsx';
import { closePlayer, pause, resume, seekTo, skip, SKIP_SECONDS, speed } from './play.ts';
import { playhead, type Playback } from './playback.ts';

const SPEEDS = [1, 1.25, 1.5, 2, 0.75];

function MoreControls({ current, seconds }: { current: Playback; seconds: number }): ReactNode {
  const rate = useStore(speed);
  const [dragged, setDragged] = useState<number | null>(null);
  const length = current.durationSeconds ?? 0;
  const shown = dragged ?? seconds;
  const release = (): void => {
    if (dragged !== null) seekTo(dragged);
    setDragged(null);
  };
  return (
    <div className="player-more">
      <div className="row small muted">
        <span>{clock(shown)}</span>
        <input
          className="grow"
          type="range"
          aria-label="Position"
          aria-valuetext={clock(shown)}
          max={Math.floor(length)}
          value={Math.floor(shown)}
          onPointerDown={() => setDragged(seconds)}
          onChange={({ target }) => (dragged === null ? seekTo : setDragged)(target.valueAsNumber)}
          onPointerUp={release}
          onPointerCancel={release}
        />
        <span>{clock(length)}</span>
      </div>
      <div className="row apart">
        <button
          type="button"
          className="icon-button player-speed"
          aria-label={`Speed: ${rate}×`}
          onClick={() => speed.set(SPEEDS[SPEEDS.indexOf(rate) + 1] ?? 1)}
        >
          {rate}×
        </button>
        <IconButton
          icon={RotateCcw}
          label={`Back ${SKIP_SECONDS.back} seconds`}
          onClick={() => skip(-SKIP_SECONDS.back)}
        />
        <IconButton
          icon={RotateCw}
          label={`Forward ${SKIP_SECONDS.forward} seconds`}
          onClick={() => skip(SKIP_SECONDS.forward)}
        />
        <Link
          className="icon-button"
          to={paths.transcript(current.episodeId)}
          aria-label="Read along"
          title="Read along"
        >
          <ScrollText size={22} aria-hidden />
        </Link>
      </div>
    </div>
  );
}

export default function PlayerBar({ current }: { current: Playback }): ReactNode {
  const bar = useRef<HTMLElement>(null);
  const [open, setOpen] = useState(false);
  const seconds = useStore(playhead);
  const openSubject = useOpenSubject();
  const { state, failure, durationSeconds } = current;
  const sounding = state === 'playing' || state === 'loading';

  useLayoutEffect(() => {
    const { style } = document.documentElement;
    const sizes = new ResizeObserver(() => style.setProperty('--player-height', `${bar.current?.offsetHeight ?? 0}px`));
    if (bar.current) sizes.observe(bar.current);
    return () => {
      sizes.disconnect();
      style.removeProperty('--player-height');
    };
  }, []);
  // Signing out takes the shell away, and must not leave the sound playing with no controls.
  useEffect(() => () => void readLocal('session').then((session) => session ?? closePlayer()), []);

  return (
    <section ref={bar} className="player" aria-label="Player" data-state={state}>
      <span
        className="player-progress"
        style={{ scale: `${Math.min(1, seconds / (durationSeconds || Infinity))} 1` }}
      />
      <div className="player-main">
        <button
          type="button"
          className="player-cover"
          aria-label="About this episode"
          onClick={() => openSubject(current.episodeId)}
        >
          <ShowCover id={current.feedId} title={current.feedTitle} size={40} />
        </button>
        <button type="button" className="player-title grow row" aria-expanded={open} onClick={() => setOpen(!open)}>
          <span className="grow column tight">
            <strong className="one-line" dir="auto">
              {current.title}
            </strong>
            <span className="one-line muted">
              {state === 'loading' ? 'Loading…' : <time>{clock(seconds)}</time>} · {current.feedTitle}
            </span>
          </span>
          <ChevronDown size={16} aria-hidden />
        </button>
        <IconButton
          icon={sounding ? Pause : Play}
          label={sounding ? 'Pause' : failure ? 'Try again' : 'Play'}
          onClick={sounding ? pause : resume}
        />
        <IconButton icon={X} label="Close player" onClick={closePlayer} />
      </div>
      {failure && (
        <p className="player-failure small" role="alert">
          {failure}
        </p>
      )}
      {open && <MoreControls current={current} seconds={seconds} />}
    </section>
  );
}
