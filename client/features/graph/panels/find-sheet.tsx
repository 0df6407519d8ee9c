import { useDeferredValue, useEffect, useMemo, useRef, useState, type FormEvent, type ReactNode } from 'react';
import { count } from '../../../../shared/platform/text/format.ts';
import { Button } from '../../../common/ui/controls.tsx';
import { Sheet } from '../../../common/ui/sheet.tsx';
import { NO_LENS, type Exploring } from '../exploring.ts';
import { matching } from '../scene/queries.ts';
import type { Dot } from '../scene/scene.ts';
import { NodeButton } from './node-row.tsx';

const SUGGESTIONS = 8;

export function FindSheet({ exploring, onClose }: { exploring: Exploring; onClose: () => void }): ReactNode {
  const { picture, lens, setLens, pick } = exploring;
  const isForPath = Boolean(lens.from && !lens.to);
  const [text, setText] = useState(isForPath ? '' : (lens.q ?? ''));
  const asked = useDeferredValue(text.trim());
  const found = useMemo(
    () => (asked ? (matching(picture.nodes, asked) as Dot[]) : picture.nodes),
    [picture.nodes, asked],
  );
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => box.current?.select(), []);
  useEffect(() => box.current?.focus(), []);

  const choose = (id: string): void => {
    pick(id);
    onClose();
  };
  const lightUp = (event?: FormEvent): void => {
    event?.preventDefault();
    if (isForPath) {
      const [first] = matching(picture.nodes, text);
      return first && choose(first.id);
    }
    setLens({ ...NO_LENS, focus: lens.focus ?? null, q: text.trim() });
    onClose();
  };
  return (
    <Sheet title={isForPath ? 'Where should the path end?' : 'Find in the graph'} onClose={onClose}>
      <form className="graph-find column" role="search" onSubmit={lightUp}>
        <input
          ref={box}
          type="search"
          aria-label="Name"
          placeholder="A topic, person, episode or show"
          maxLength={300}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        {asked && found.length > 1 && !isForPath && (
          <Button onClick={() => lightUp()}>Light up all {count(found.length, 'match', 'matches')}</Button>
        )}
        {found.length === 0 && (
          <p className="muted" role="status">
            Nothing that is showing has that name.
          </p>
        )}
        <ul className="list">
          {found.slice(0, SUGGESTIONS).map((dot) => (
            <li key={dot.id}>
              <NodeButton node={dot} onPick={choose} />
            </li>
          ))}
        </ul>
      </form>
    </Sheet>
  );
}
