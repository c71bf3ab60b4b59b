/** Vertical scrolling, as a pure reducer, over content that may be far higher than any element can be. */
export interface ScrollState {
  /** Pixels of content above the viewport. */
  top: number;
  /** Where the browser's own scrollbar is. */
  scrollTop: number;
  /** Which way the last move went; 0 before any. */
  direction: -1 | 0 | 1;
}

export interface Extent {
  content: number;
  viewport: number;
}

export type ScrollAction =
  /** The browser moved its scrollbar: by thumb, track or touch. */
  | { type: 'scrolled'; scrollTop: number }
  | { type: 'moveBy'; pixels: number }
  | { type: 'moveTo'; top: number }
  /** The least move that shows the pixels from `start` to `end`. */
  | { type: 'reveal'; start: number; end: number };

/** Chromium stops at 33.5 million device pixels and Firefox at 17.9 million; this leaves room for zoom. */
const MAX_ELEMENT_HEIGHT = 6_000_000;
/** Each end of the scrollbar is unscaled, which leaves a finger room to move wherever the content is. */
const RUNWAY = 100_000;
/** One pixel of the thumb moves more than this, and a touch or a click on the track less. */
const MAX_STEP = 2500;

export function elementHeight({ content }: Extent): number {
  return Math.min(content, MAX_ELEMENT_HEIGHT);
}

export function isScaled({ content }: Extent): boolean {
  return content > MAX_ELEMENT_HEIGHT;
}

export function scroll(state: ScrollState, action: ScrollAction, extent: Extent): ScrollState {
  const maxTop = Math.max(0, extent.content - extent.viewport);
  const maxScrollTop = Math.max(0, elementHeight(extent) - extent.viewport);
  const moveTo = (wanted: number, scrollTop?: number): ScrollState => {
    const top = Math.max(0, Math.min(maxTop, wanted));
    const direction = top === state.top ? state.direction : top > state.top ? 1 : -1;
    return { top, scrollTop: scrollTop ?? rescale(top, maxTop, maxScrollTop), direction };
  };
  switch (action.type) {
    case 'moveTo':
      return moveTo(action.top);
    case 'moveBy':
      return moveTo(state.top + action.pixels);
    case 'reveal':
      return moveTo(Math.min(action.start, Math.max(state.top, action.end - extent.viewport)));
    case 'scrolled': {
      const { scrollTop } = action;
      const step = scrollTop - state.scrollTop;
      if (step === 0) return state;
      if (scrollTop <= 0) return moveTo(0, scrollTop);
      // Zoom leaves the end of a scrollbar a fraction short.
      if (scrollTop > maxScrollTop - 1) return moveTo(maxTop, scrollTop);
      const isStep = isScaled(extent) && Math.abs(step) <= MAX_STEP;
      return moveTo(isStep ? state.top + step : Math.round(rescale(scrollTop, maxScrollTop, maxTop)), scrollTop);
    }
  }
}

function rescale(position: number, from: number, to: number): number {
  if (from === to || position <= RUNWAY) return position;
  if (position >= from - RUNWAY) return to - (from - position);
  return RUNWAY + ((position - RUNWAY) / (from - 2 * RUNWAY)) * (to - 2 * RUNWAY);
}
