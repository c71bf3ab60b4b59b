import { type ReactNode, useEffect } from 'react';
import { useParam } from '../state/hooks.ts';
import { createStore } from '../state/store.ts';

/** The names of the parts of the view on show, for choosing one to embed. */
export const viewParts = createStore<string[]>([]);

/** `?only=name` leaves just the part of that name, for embedding one picture. Any `only` hides a part without a name. */
export function Part({ name, children }: { name?: string; children: ReactNode }) {
  const only = useParam('only');
  useEffect(() => {
    if (name === undefined) return;
    viewParts.set([...viewParts.get(), name]);
    return () => viewParts.set(viewParts.get().toSpliced(viewParts.get().indexOf(name), 1));
  }, [name]);
  return only === undefined || only === name ? children : null;
}
