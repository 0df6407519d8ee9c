import type { ReactNode } from 'react';
import { useStore } from '../../common/device/hooks.ts';
import { density, themeChoice } from '../../common/ui/appearance.ts';
import { Segments } from '../../common/ui/controls.tsx';
import { Section } from '../../common/ui/screen.tsx';

const THEMES = { system: 'System', light: 'Light', dark: 'Dark' };
const DENSITIES = { compact: 'Compact', regular: 'Regular', roomy: 'Roomy' };

export default function AppearancePage(): ReactNode {
  return (
    <>
      <Section title="Theme">
        <Segments label="Theme" options={THEMES} value={useStore(themeChoice)} onChange={themeChoice.set} />
      </Section>
      <Section title="Density">
        <Segments label="Density" options={DENSITIES} value={useStore(density)} onChange={density.set} />
      </Section>
    </>
  );
}
