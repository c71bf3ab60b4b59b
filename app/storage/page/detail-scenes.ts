// The histogram of bit widths and the strip of runs, as scenes for a canvas.
import type { EncodingDetail } from '../../../engine/inspect/page/content.ts';
import { encodingColor } from '../../ui/encoding-colors.ts';
import { edgesOf, itemBefore, type Scene } from '../pictures/scene.ts';

type DetailOf<Kind> = Extract<EncodingDetail, { kind: Kind }>;

const HISTOGRAM = { bars: 56, cells: 16, axis: 18 };
const RUN_HEIGHT = 26;

export function layOutWidths({ bits, width: kept, needed }: DetailOf<'bitWidths'>, width: number): Scene {
  const step = width / (bits + 1);
  const most = Math.max(...needed, 1);
  const height = HISTOGRAM.bars + 3 + HISTOGRAM.cells;
  return {
    height: height + HISTOGRAM.axis,
    indexAt: (x) => Math.floor(x / step),
    boxesOf: (n) => [{ x: n * step, y: 0, width: step - 1, height }],
    paint(pen) {
      for (const [n, count] of needed.entries()) {
        const bar = count === 0 ? 0 : Math.max(2, (HISTOGRAM.bars * count) / most);
        pen.block({ x: n * step, y: HISTOGRAM.bars - bar, width: step, height: bar }, 'var(--text-muted)');
        const cell = { x: n * step, y: HISTOGRAM.bars + 3, width: step, height: HISTOGRAM.cells };
        if (n > 0) pen.block(cell, encodingColor(n <= kept ? 'bitpacking' : 'padding'));
        if (n === kept || (n % 8 === 0 && Math.abs(n - kept) * step > 16))
          pen.text(String(n), (n + 0.5) * step, height + 10, {
            align: n === bits ? 'right' : 'center',
            color: n === kept ? 'var(--text)' : undefined,
          });
      }
    },
  };
}

export function layOutRuns({ runs }: DetailOf<'runs'>, width: number): Scene {
  const edges = edgesOf(
    runs.map(({ length }) => length),
    width,
  );
  const boxOf = (i: number) => ({ x: edges[i], y: 0, width: edges[i + 1] - edges[i], height: RUN_HEIGHT });
  return {
    height: RUN_HEIGHT,
    indexAt: (x) => itemBefore(runs.length, (i) => edges[i] > x),
    boxesOf: (i) => [boxOf(i)],
    paint(pen) {
      for (const [i, { text, length }] of runs.entries())
        pen.block(boxOf(i), encodingColor('rle'), `${text} ×${length}`);
    },
  };
}
