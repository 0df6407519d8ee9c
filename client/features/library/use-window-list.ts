import { useWindowVirtualizer, type Virtualizer } from '@tanstack/react-virtual';
import { useCallback, useState } from 'react';

interface WindowList {
  rows: Virtualizer<Window, Element>;
  /** Where the list starts on the page. Rows' own `start` includes it. */
  top: number;
  /** The ref callback for the list's element. */
  attach: (list: HTMLElement | null) => void;
}

/** A virtual list that the page itself scrolls, so that the browser's bars and Back behave as on any screen. */
export function useWindowList(count: number, estimateSize: (index: number) => number): WindowList {
  const [top, setTop] = useState(0);
  const attach = useCallback((list: HTMLElement | null) => {
    if (!list) return;
    // Banners and filter chips come and go above the list, and each changes the page's height.
    const sizes = new ResizeObserver(() => setTop(Math.round(list.getBoundingClientRect().top + scrollY)));
    sizes.observe(document.body);
    return () => sizes.disconnect();
  }, []);
  // oxlint-disable-next-line react/incompatible-library -- it matters only to the React Compiler, which is not used
  const rows = useWindowVirtualizer({ count, estimateSize, overscan: 6, scrollMargin: top, useFlushSync: false });
  return { rows, top, attach };
}
