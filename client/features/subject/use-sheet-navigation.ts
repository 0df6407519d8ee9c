// Manages the sheet's scroll position and the focus as one subject follows another.
import { useEffect, useState, type RefObject } from 'react';
import { NavigationType, useNavigationType } from 'react-router';

const scrolledTo = new Map<string, number>();
/** What had the focus before the first subject opened. */
let opener: Element | null = null;

export const isSheetClosed = (): boolean => !new URLSearchParams(location.search).has('subject');

/** A subject starts at its top, and Back returns to where it was left. */
export function useSheetScroll(id: string, sheet: RefObject<HTMLElement | null>): void {
  const [cameBack] = useState(useNavigationType() === NavigationType.Pop);
  useEffect(() => {
    const frame = sheet.current?.closest('.subject-frame');
    if (!sheet.current || !frame) return;
    const wanted = cameBack ? (scrolledTo.get(id) ?? 0) : 0;
    // The sheet's parts come from the database one after another, so it takes a while to grow back.
    const growth = new ResizeObserver(() => {
      frame.scrollTo(0, wanted);
      if (Math.abs(frame.scrollTop - wanted) <= 1) growth.disconnect();
    });
    growth.observe(sheet.current);
    const left = new AbortController();
    const options = { signal: left.signal, passive: true, capture: true };
    for (const event of ['wheel', 'pointerdown', 'keydown'])
      frame.addEventListener(event, () => growth.disconnect(), options);
    frame.addEventListener('click', () => scrolledTo.set(id, frame.scrollTop), options);
    return () => {
      growth.disconnect();
      left.abort();
    };
  }, [id, sheet, cameBack]);
}

/** The sheet takes the focus, unless somebody is typing, and gives it back on closing. */
export function useSheetFocus(sheet: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    const focused = document.activeElement;
    if (focused !== document.body) opener = focused;
    if (!focused?.matches('input, textarea')) sheet.current?.focus({ preventScroll: true });
    return () => {
      const isLost = isSheetClosed() && document.activeElement === document.body;
      if (isLost && opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, [sheet]);
}
