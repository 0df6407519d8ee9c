import { lazy, Suspense, type ReactNode } from 'react';
import { useStore } from '../device/hooks.ts';
import { playback } from './playback.ts';

const PlayerBar = lazy(() => import('./player-bar.tsx'));

export function MiniPlayer(): ReactNode {
  const current = useStore(playback);
  return <Suspense>{current && <PlayerBar current={current} />}</Suspense>;
}
