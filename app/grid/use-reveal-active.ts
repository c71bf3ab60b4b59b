import { useEffect, useEffectEvent, useRef } from 'react';
import { urlParams } from '../state/url.ts';
import { HEADER_ROW, type Position } from './selection.ts';

/** Scrolls to the active cell whenever it moves. An address that sets `row` with it has the last word on the rows. */
export function useRevealActive(active: Position | undefined, reveal: (position: Position) => void): void {
  const keepRows = useRef(urlParams.get().has('row'));
  useEffect(() => {
    let before = urlParams.get();
    return urlParams.subscribe(() => {
      const changed = (name: string) => urlParams.get().get(name) !== before.get(name);
      if (changed('cell')) keepRows.current = changed('row');
      before = urlParams.get();
    });
  }, []);
  const show = useEffectEvent((row: number, column: number) =>
    reveal({ row: keepRows.current ? HEADER_ROW : row, column }),
  );
  const { row, column } = active ?? {};
  useEffect(() => {
    if (row !== undefined && column !== undefined) show(row, column);
  }, [row, column]);
}
