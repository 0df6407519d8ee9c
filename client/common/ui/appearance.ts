// Theme and density: the user's choices, and the theme that they come to.
import { preference } from '../device/preference.ts';
import { createStore } from '../device/store.ts';

export const themeChoice = preference<'system' | 'light' | 'dark'>('theme', 'system');
export const density = preference<'compact' | 'regular' | 'roomy'>('density', 'regular');
/** The theme in use. A canvas follows this store to know when to read its colours again. */
export const theme = createStore<'light' | 'dark'>('light');

/** The current value of a CSS variable, such as `token('--accent')`. */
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
