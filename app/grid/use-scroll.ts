import { type RefObject, useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { setParams, urlParams } from '../state/url.ts';
import { type Extent, isScaled, type ScrollAction, type ScrollState, scroll } from './scroll.ts';

const rowParam = () => Math.max(0, Math.floor(Number(urlParams.get().get('row')))) || 0;

/** Ties the scroll reducer to an element, and its first row to `?row=`. */
export function useScroll(ref: RefObject<HTMLElement | null>, extent: Extent, rowHeight: number) {
  const [state, setState] = useState<ScrollState>(() => ({ top: rowParam() * rowHeight, scrollTop: 0, direction: 0 }));
  const [left, setLeft] = useState(0);
  const latest = useRef(state);
  const knownRow = useRef(rowParam());
  // Until the user scrolls, the address decides, even where its row is yet to be found.
  const hasMoved = useRef(false);

  function apply(action: ScrollAction, keepDirection = false) {
    const element = ref.current as HTMLElement;
    const next = scroll(latest.current, action, extent);
    if (next === latest.current) return;
    if (Math.abs(element.scrollTop - next.scrollTop) >= 0.5) element.scrollTop = next.scrollTop;
    // The browser rounds what it is given, and its echo must not count as a move.
    latest.current = {
      ...next,
      scrollTop: element.scrollTop,
      ...(keepDirection && { direction: latest.current.direction }),
    };
    setState(latest.current);
  }

  /** Returns the new top. */
  function move(action: ScrollAction): number {
    const before = latest.current.top;
    apply(action);
    const { top } = latest.current;
    if (top !== before) {
      hasMoved.current = true;
      knownRow.current = Math.round(top / rowHeight);
      setParams({ row: knownRow.current || undefined });
    }
    return top;
  }

  const realign = useEffectEvent(() =>
    apply({ type: 'moveTo', top: hasMoved.current ? latest.current.top : knownRow.current * rowHeight }, true),
  );
  const onAddress = useEffectEvent(() => {
    if (rowParam() === knownRow.current) return;
    knownRow.current = rowParam();
    hasMoved.current = false;
    apply({ type: 'moveTo', top: knownRow.current * rowHeight }, true);
  });
  const onScroll = useEffectEvent((element: HTMLElement) =>
    flushSync(() => {
      setLeft(element.scrollLeft);
      move({ type: 'scrolled', scrollTop: element.scrollTop });
    }),
  );
  const onWheel = useEffectEvent((element: HTMLElement, event: WheelEvent) => {
    const { deltaMode, deltaX, deltaY } = event;
    if (event.ctrlKey || event.shiftKey || Math.abs(deltaY) <= Math.abs(deltaX)) return;
    const before = latest.current.top;
    move({ type: 'moveBy', pixels: deltaY * [1, rowHeight, extent.viewport][deltaMode] });
    element.scrollLeft += deltaX;
    // At either end the wheel goes on to the host page.
    if (latest.current.top !== before) event.preventDefault();
  });

  useLayoutEffect(() => {
    if (extent.content > 0 && extent.viewport > 0) realign();
  }, [extent.content, extent.viewport]);

  const scaled = isScaled(extent);
  useEffect(() => {
    const element = ref.current as HTMLElement;
    const listening = new AbortController();
    const { signal } = listening;
    element.addEventListener('scroll', () => onScroll(element), { signal });
    if (scaled) element.addEventListener('scrollend', () => realign(), { signal });
    if (scaled) element.addEventListener('wheel', (event) => onWheel(element, event), { signal, passive: false });
    const unsubscribe = urlParams.subscribe(() => onAddress());
    return () => {
      listening.abort();
      unsubscribe();
    };
  }, [ref, scaled]);

  const top = Math.max(0, Math.min(state.top, extent.content - extent.viewport));
  return { top, left, direction: state.direction, move };
}
