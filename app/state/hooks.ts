import { useSyncExternalStore } from 'react';
import type { Store } from './store.ts';
import { urlParams } from './url.ts';

export function useStore<T>(store: Store<T>): T {
  return useSyncExternalStore(store.subscribe, store.get);
}

/** One URL parameter; change it with `setParams`. */
export function useParam(name: string): string | undefined {
  return useSyncExternalStore(urlParams.subscribe, () => urlParams.get().get(name) ?? undefined);
}

/** A URL parameter that counts something. Any other text reads as absent. */
export function useCountParam(name: string): number | undefined {
  const text = useParam(name);
  return text !== undefined && /^\d{1,15}$/.test(text) ? Number(text) : undefined;
}
