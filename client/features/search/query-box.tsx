import { Search, X } from 'lucide-react';
import { memo, useDeferredValue, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { NavLink } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { IconButton } from '../../common/ui/controls.tsx';

interface Props {
  label: string;
  placeholder: string;
  text: string;
  onChange: (text: string) => void;
  onSubmit: () => void;
}

const SearchModes = memo(({ text }: { text: string }): ReactNode => (
  <nav className="segments" aria-label="Ways to search">
    <NavLink to={paths.search(text)} end replace>
      Search
    </NavLink>
    <NavLink to={paths.explore(text)} replace>
      Explore
    </NavLink>
  </nav>
));

/** The box of both Search and Explore, and the switch between the two. */
export function QueryBox({ label, placeholder, text, onChange, onSubmit }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Escape' && text) onChange('');
    else if (event.key === 'Enter' || event.key === 'ArrowDown') {
      onSubmit();
      // This also puts a phone's keyboard away.
      input.current?.blur();
      document.querySelector<HTMLElement>('[data-result]')?.focus({ preventScroll: true });
    } else return;
    event.preventDefault();
    event.stopPropagation();
  };
  return (
    <>
      <SearchModes text={useDeferredValue(text)} />
      <div className="search-box" role="search">
        <Search size={20} aria-hidden />
        <input
          ref={input}
          type="search"
          data-search-box
          aria-label={label}
          placeholder={placeholder}
          // oxlint-disable-next-line jsx-a11y/no-autofocus -- with a keyboard at hand, typing is what this screen is for
          autoFocus={!text && matchMedia('(pointer: fine)').matches}
          autoCapitalize="none"
          autoComplete="off"
          enterKeyHint="search"
          maxLength={300}
          value={text}
          onChange={(event) => onChange(event.target.value)}
          onKeyDown={onKeyDown}
        />
        {text && <IconButton icon={X} label="Clear" onClick={() => (onChange(''), input.current?.focus())} />}
      </div>
    </>
  );
}
