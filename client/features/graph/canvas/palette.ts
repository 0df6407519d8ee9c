// Reads the theme's CSS variables as colours for a canvas.
import type { SubjectKind } from '../../../../shared/corpus/ids.ts';
import { token } from '../../../common/ui/appearance.ts';
import { KINDS } from '../scene/kinds.ts';

const SHADES = ['land', 'hill', 'coast', 'dust', 'ink'] as const;

export interface Palette {
  sea: string;
  text: string;
  muted: string;
  line: string;
  accent: string;
  font: string;
  kinds: Record<SubjectKind, string>;
  shade: (cluster: number, shade: (typeof SHADES)[number]) => string;
}

/** Hues advance by the golden angle, so that consecutive clusters look least alike. */
export const hueOf = (cluster: number): number => Math.round(265 + cluster * 137.5) % 360;

export function readPalette(): Palette {
  const shades = Object.fromEntries(SHADES.map((shade) => [shade, token(`--map-${shade}`)]));
  return {
    sea: token('--page'),
    text: token('--text'),
    muted: token('--muted'),
    line: token('--line'),
    accent: token('--accent'),
    font: getComputedStyle(document.body).fontFamily,
    kinds: Object.fromEntries(KINDS.map((kind) => [kind, token(`--kind-${kind}`)])) as Palette['kinds'],
    shade: (cluster, shade) => `oklch(${shades[shade]} ${hueOf(cluster)})`,
  };
}
