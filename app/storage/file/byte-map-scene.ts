// A stretch of a file wrapped into lines, like text.
import type { ByteRange } from '../../../engine/io/merge-reads.ts';
import type { FileMap } from '../../../workers/endpoints/storage.ts';
import { encodingColor } from '../../ui/encoding-colors.ts';
import { formatCount } from '../../ui/format.ts';
import type { Box, Scene } from '../pictures/scene.ts';
import { colorNameOf, REGION_LABELS, regionAt } from './regions.ts';

export const LINES = 12;
export const FETCHED_COLOR = 'var(--accent)';
const LINE = { step: 33, height: 24, lightGap: 2, lightHeight: 3 };
const DIGIT_WIDTH = 6.5;

export interface ByteMapView {
  file: FileMap;
  view: ByteRange;
  /** The regions in view, whose first is item 0. */
  first: number;
  last: number;
  fetched: ByteRange[];
  /** Other columns' regions are faint. */
  column?: number;
}

export function layOutByteMap(
  { file, view, first, last, fetched, column }: ByteMapView,
  width: number,
): Scene & { byteAt(x: number, y: number): number } {
  const left = Math.ceil(formatCount(view.end).length * DIGIT_WIDTH) + 8;
  const lineBytes = Math.ceil((view.end - view.start) / LINES);
  const scale = (width - left) / lineBytes;
  const boxesOf = (range: ByteRange): Box[] => {
    const boxes: Box[] = [];
    const end = Math.min(range.end, view.end) - view.start;
    for (let at = Math.max(range.start, view.start) - view.start; at < end; ) {
      const line = Math.floor(at / lineBytes);
      const stop = Math.min(end, (line + 1) * lineBytes);
      boxes.push({
        x: left + (at - line * lineBytes) * scale,
        y: line * LINE.step,
        width: (stop - at) * scale,
        height: LINE.height,
      });
      at = stop;
    }
    return boxes;
  };
  const byteAt = (x: number, y: number) =>
    view.start +
    Math.floor(y / LINE.step) * lineBytes +
    Math.min(lineBytes - 1, Math.floor(Math.max(0, x - left) / scale));
  const itemAt = (byte: number) => Math.max(first, Math.min(last, regionAt(file, byte))) - first;
  return {
    height: LINES * LINE.step - 3,
    byteAt,
    indexAt: (x, y) => (x < left || byteAt(x, y) >= view.end ? undefined : itemAt(byteAt(x, y))),
    boxesOf: (index) => boxesOf(file.regions[first + index]),
    vertical(index, step) {
      const { start, end } = file.regions[first + index];
      return itemAt(step > 0 ? Math.max(end, start + lineBytes) : start - lineBytes);
    },
    paint(pen) {
      for (let line = 0; line < LINES && view.start + line * lineBytes < view.end; line++)
        pen.text(formatCount(view.start + line * lineBytes), left - 8, line * LINE.step + LINE.height / 2, {
          align: 'right',
        });
      for (let i = first; i <= last; ) {
        // Regions within one pixel are painted as the largest of them.
        const { start } = file.regions[i];
        let region = file.regions[i++];
        for (; i <= last && (file.regions[i].end - start) * scale < 1.5; i++)
          if (file.regions[i].end - file.regions[i].start > region.end - region.start) region = file.regions[i];
        const color = colorNameOf(region);
        const owner =
          region.page === undefined || region.column === undefined ? undefined : file.columns[region.column];
        const label = color === 'padding' ? undefined : (owner?.name ?? REGION_LABELS[region.kind].toLowerCase());
        const isFaint = column === undefined ? owner?.isDead : region.column !== column;
        const boxes = boxesOf({ start, end: file.regions[i - 1].end });
        const widest = boxes.reduce((a, b) => (b.width > a.width + 1 && a.width < 90 ? b : a), boxes[0]);
        for (const box of boxes)
          pen.block(box, encodingColor(color), box === widest ? label : undefined, isFaint ? 0.25 : 1);
      }
      for (const box of fetched.flatMap(boxesOf)) {
        const y = box.y + LINE.height + LINE.lightGap;
        pen.fill({ ...box, y, width: Math.max(1.5, box.width - 1), height: LINE.lightHeight }, FETCHED_COLOR);
      }
    },
  };
}
