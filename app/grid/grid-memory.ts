import { type RefObject, type UIEvent, useLayoutEffect } from 'react';
import type { OpenDataset } from '../../workers/client.ts';

/** What outlives a grid, which is made anew for each row source and each visit to its tab. */
export interface GridMemory {
  widths: Record<string, number>;
  /** The columns that no longer widen by themselves. */
  settled: Set<string>;
  scrollLeft: number;
  /** Whether a whole screen of rows has been shown, after which nothing can delay the first rows. */
  hasShownRows: boolean;
  hadFocus: boolean;
}

const memories = new WeakMap<OpenDataset, GridMemory>();

export function gridMemory(dataset: OpenDataset): GridMemory {
  const memory = memories.get(dataset) ?? {
    widths: {},
    settled: new Set(),
    scrollLeft: 0,
    hasShownRows: false,
    hadFocus: false,
  };
  memories.set(dataset, memory);
  return memory;
}

/** Gives a new grid the sideways place and the focus of the one before. Returns handlers for its element. */
export function useRememberedPlace(ref: RefObject<HTMLElement | null>, memory: GridMemory) {
  useLayoutEffect(() => {
    const element = ref.current as HTMLElement;
    element.scrollLeft = memory.scrollLeft;
    const isFocusLost = memory.hadFocus && document.hasFocus() && document.activeElement === document.body;
    if (isFocusLost) element.focus({ preventScroll: true });
  }, [ref, memory]);
  return {
    onFocusCapture() {
      memory.hadFocus = true;
    },
    onScroll({ currentTarget }: UIEvent) {
      memory.scrollLeft = currentTarget.scrollLeft;
    },
  };
}
