import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { episodeIdOf } from '../../../../shared/corpus/ids.ts';
import { Segments } from '../../../common/ui/controls.tsx';
import { Sheet } from '../../../common/ui/sheet.tsx';
import type { Exploring } from '../exploring.ts';

export interface MenuItem {
  icon: LucideIcon;
  label: string;
  hint: string;
  run: () => void;
}

const ARRANGEMENTS = { force: 'Force map', radial: 'Radial', timeline: 'Timeline' };

export function MenuSheet(props: { exploring: Exploring; items: MenuItem[]; onClose: () => void }): ReactNode {
  const { exploring, items, onClose } = props;
  const { settings, lens, set, setLens } = exploring;
  const arrange = (arrangement: keyof typeof ARRANGEMENTS): void => {
    const middle = lens.subject ?? lens.focus;
    set({ arrangement, centre: middle ? (episodeIdOf(middle) ?? middle) : null });
    setLens({ focus: null, subject: null });
    onClose();
  };
  return (
    <Sheet title="Layout and more" onClose={onClose}>
      <Segments label="Layout" options={ARRANGEMENTS} value={settings.arrangement} onChange={arrange} />
      <p className="muted small">
        The map gathers related episodes on islands. Radial puts the selected node in the middle, with a ring for each
        step away. The timeline runs from newest to oldest.
      </p>
      <div className="list">
        {items.map(({ icon: Icon, label, hint, run }) => (
          <button key={label} type="button" className="item" onClick={() => (onClose(), run())}>
            <Icon size={20} aria-hidden />
            <span className="column tight">
              {label}
              <span className="muted small">{hint}</span>
            </span>
          </button>
        ))}
      </div>
    </Sheet>
  );
}
