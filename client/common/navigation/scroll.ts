import { useLayoutEffect, useRef } from 'react';
import { NavigationType, useLocation, useNavigationType } from 'react-router';

/** How long to wait for a screen to grow back to where it was: its rows come from the database after it mounts. */
const RESTORE_TIMEOUT_MS = 5000;
const positions = new Map<string, number>();

/** A new screen starts at its top, and Back returns to where the screen was left. */
export function useScrollRestoration(): void {
  const { key, pathname } = useLocation();
  const how = useNavigationType();
  const lastPath = useRef(pathname);

  useLayoutEffect(() => {
    history.scrollRestoration = 'manual';
    const sameScreen = lastPath.current === pathname;
    lastPath.current = pathname;
    const wanted = (how === NavigationType.Pop ? positions.get(key) : undefined) ?? (sameScreen ? scrollY : 0);
    positions.set(key, wanted);

    const left = new AbortController();
    const deadline = performance.now() + RESTORE_TIMEOUT_MS;
    let restoring = true;
    const restore = (): void => {
      if (!restoring || left.signal.aborted) return;
      scrollTo(0, wanted);
      restoring = Math.abs(scrollY - wanted) > 1 && performance.now() < deadline;
      if (restoring) requestAnimationFrame(restore);
    };
    restore();

    const options = { signal: left.signal, passive: true };
    for (const event of ['wheel', 'touchstart', 'keydown']) addEventListener(event, () => (restoring = false), options);
    const remember = (): void => {
      // Once the URL has changed, a scroll event is only the page shrinking under the next screen.
      if (!restoring && location.pathname === pathname) positions.set(key, scrollY);
    };
    addEventListener('scroll', remember, options);
    return () => left.abort();
  }, [key, pathname, how]);
}
