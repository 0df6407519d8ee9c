// Theme and density: the user's choices, and the theme that they come to.
import { cell } from '../device/cell.ts';
import { preference } from '../device/preference.ts';

export const themeChoice = preference<'system' | 'light' | 'dark'>('theme', 'system');
export const density = preference<'compact' | 'regular' | 'roomy'>('density', 'regular');
/** What is showing. A canvas follows it, to read its tokens again. */
export const theme = cell<'light' | 'dark'>('light');

/** A token's value now, such as `token('--accent')`. */
export const token = (name: string): string => getComputedStyle(document.documentElement).getPropertyValue(name).trim();

export function followAppearance(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const apply = (): void => {
    const choice = themeChoice.get();
    const showing = choice === 'system' ? (dark.matches ? 'dark' : 'light') : choice;
    Object.assign(document.documentElement.dataset, { theme: showing, density: density.get() });
    document.querySelector('meta[name=theme-color]')?.setAttribute('content', token('--page'));
    theme.set(showing);
  };
  dark.addEventListener('change', apply);
  themeChoice.subscribe(apply);
  density.subscribe(apply);
  apply();
}
