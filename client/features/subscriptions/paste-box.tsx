import { ArrowRight, ClipboardPaste } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { paths } from '../../../shared/platform/paths.ts';
import { Button } from '../../common/ui/controls.tsx';
import { toast } from '../../common/ui/toast.ts';
import './paste-box.css';

export function PasteBox(): ReactNode {
  const navigate = useNavigate();
  const [text, setText] = useState('');
  // The text goes in the history's state rather than the URL, since a private feed's link is a secret.
  const open = (given: string): void => void navigate(paths.add(), { state: { text: given } });
  const paste = async (): Promise<void> => {
    const copied = await navigator.clipboard.readText().catch(() => null);
    if (copied?.trim()) open(copied);
    else toast(copied === null ? 'Earshot may not read the clipboard. Paste into the box.' : 'Copy a link first.');
  };
  return (
    <form
      className="paste-box row"
      onSubmit={(event) => {
        event.preventDefault();
        if (text.trim()) open(text);
      }}
    >
      <input
        aria-label="Podcast link or name"
        placeholder="Podcast link or name"
        autoCapitalize="none"
        autoComplete="off"
        autoCorrect="off"
        spellCheck={false}
        enterKeyHint="go"
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
      {text.trim() || !navigator.clipboard?.readText ? (
        <Button key="add" kind="primary" type="submit" icon={ArrowRight} disabled={!text.trim()}>
          Add
        </Button>
      ) : (
        <Button key="paste" icon={ClipboardPaste} onClick={() => void paste()}>
          Paste
        </Button>
      )}
    </form>
  );
}
