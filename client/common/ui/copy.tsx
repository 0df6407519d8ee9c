import { Copy, Eye } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { IconButton } from './controls.tsx';
import { toast } from './toast.ts';

export async function copyText(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast('Copied');
  } catch {
    // The clipboard needs HTTPS and permission; a prompt lets the text be copied by hand.
    prompt('Copy this:', text);
  }
}

/** Shows text with a copy button. If the text holds a `secret`, that part is masked until the user asks to see it. */
export function Copyable({ text, label, secret }: { text: string; label: string; secret?: string }): ReactNode {
  const [revealed, setRevealed] = useState(false);
  const masked = secret && !revealed;
  return (
    <div className="row">
      <pre className="grow">{masked ? text.replaceAll(secret, '••••••••') : text}</pre>
      {masked && <IconButton icon={Eye} label={`Show ${label}`} onClick={() => setRevealed(true)} />}
      <IconButton icon={Copy} label={`Copy ${label}`} onClick={() => void copyText(text)} />
    </div>
  );
}
