import { useEffect, useRef, useState } from 'react';
import { NavigationType, useNavigationType, useSearchParams } from 'react-router';
import { useChangeQuery } from './subject.ts';

/** Safari refuses more than a hundred changes of the address in half a minute. */
const FOLLOW_MS = 350;

/**
 * The text of an input that is also a URL parameter. The URL follows the input after a delay, since an input that was
 * fed from the URL would lose keystrokes on a slow phone.
 */
export function useQueryText(name: string): [string, (text: string) => void] {
  const inAddress = useSearchParams()[0].get(name) ?? '';
  const how = useNavigationType();
  const change = useChangeQuery();
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const [text, setText] = useState(inAddress);
  const [seen, setSeen] = useState(inAddress);
  if (seen !== inAddress) {
    setSeen(inAddress);
    if (how !== NavigationType.Replace) setText(inAddress);
  }
  useEffect(() => () => clearTimeout(timer.current), []);

  const type = (typed: string): void => {
    const { pathname } = location;
    setText(typed);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      if (location.pathname === pathname) change({ [name]: typed }, { replace: true });
    }, FOLLOW_MS);
  };
  return [text, type];
}
