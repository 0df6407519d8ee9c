import { Search } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

type FindBoxProps = Pick<ComponentProps<'input'>, 'onKeyDown'> & {
  label: string;
  text: string;
  onType: (text: string) => void;
};

export function FindBox({ label, text, onType, onKeyDown }: FindBoxProps): ReactNode {
  return (
    <div className="library-find grow">
      <Search size={18} aria-hidden />
      <input
        type="search"
        dir="auto"
        aria-label={label}
        placeholder={label}
        autoCapitalize="none"
        autoCorrect="off"
        value={text}
        onChange={(event) => onType(event.target.value)}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}
