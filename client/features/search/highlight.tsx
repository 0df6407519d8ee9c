import { Fragment, type ReactNode } from 'react';
import { rangesOf } from '../../../shared/discovery/search/terms.ts';

const LEAD_IN = 90;

/** Marks the terms. With `snippet`, a long text starts shortly before the first of them. */
export function Highlight({ text, terms, snippet }: { text: string; terms: string[]; snippet?: boolean }): ReactNode {
  const ranges = rangesOf(text, terms);
  const first = ranges[0]?.[0] ?? 0;
  const space = text.indexOf(' ', first - LEAD_IN) + 1;
  const from = snippet && first > LEAD_IN + 30 ? (space > 0 && space <= first ? space : first) : 0;
  return (
    <>
      {from > 0 && '…'}
      {ranges.map(([start, end], index) => (
        <Fragment key={start}>
          {text.slice(ranges[index - 1]?.[1] ?? from, start)}
          <mark>{text.slice(start, end)}</mark>
        </Fragment>
      ))}
      {text.slice(ranges.at(-1)?.[1] ?? 0)}
    </>
  );
}
