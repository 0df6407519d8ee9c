import './machine-label.css';
import { AudioLines } from 'lucide-react';
import type { ReactNode } from 'react';

/** Marks words that a machine heard, as against those of a publisher's transcript. */
export function MachineLabel(): ReactNode {
  return (
    <span className="machine-label" title="A machine heard these words, so some may be wrong.">
      <AudioLines size={12} aria-hidden />
      Machine transcript
    </span>
  );
}
