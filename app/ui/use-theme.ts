import { useSyncExternalStore } from 'react';
import { useParam } from '../state/hooks.ts';

const systemDark = matchMedia('(prefers-color-scheme: dark)');

function watchSystem(listener: () => void) {
  systemDark.addEventListener('change', listener);
  return () => systemDark.removeEventListener('change', listener);
}

/** The theme on show, for a canvas that must be painted again when it changes. */
export function useTheme(): 'light' | 'dark' {
  const chosen = useParam('theme');
  const system = useSyncExternalStore(watchSystem, () => (systemDark.matches ? 'dark' : 'light'));
  return chosen === 'light' || chosen === 'dark' ? chosen : system;
}
