import type { FragmentSizes } from '../../../engine/inspect/table/fragments.ts';
import { formatBytes, formatCount, formatPercent, plural } from '../../ui/format.ts';
import { sumOver } from '../../ui/sum.ts';
import { AsTable } from './paged-table.tsx';
import { Picture } from './picture.tsx';
import { edgesOf, forEachRun, itemBefore, type Room, type Scene } from './scene.ts';

export const FRAGMENT_COLORS = {
  live: 'color-mix(in srgb, var(--accent) 42%, var(--surface))',
  deleted: 'color-mix(in srgb, var(--danger) 72%, var(--surface))',
  covered: 'var(--accent)',
  uncovered: 'var(--line-strong)',
};

export interface FragmentStripProps {
  label: string;
  fragments: FragmentSizes;
  sizedBy: 'rows' | 'bytes' | 'count';
  /** A band under the strip for each. `covers` has 1 for each fragment in the index. */
  indices?: { name: string; covers?: Uint8Array }[];
  room?: Room;
  height?: number;
  /** A position in `fragments`, as are the arguments of the functions below. */
  selected?: number;
  /** Of live rows. */
  color?: string;
  /** Another colour for some fragments' live rows. It wins where narrow ones are drawn as one. */
  colorOf?(index: number): string | undefined;
  /** A further line in a fragment's description. */
  noteOf?(index: number): string | undefined;
  onSelect?(index: number): void;
}

const BAND = { step: 24, height: 5 };
const MAX_BANDS = 8;

function layOut(props: FragmentStripProps, width: number): Scene {
  const { fragments, sizedBy, indices = [], room, height = 56, colorOf } = props;
  const { ids, rows, deletedRows } = fragments;
  const edges = edgesOf(sizedBy === 'count' ? new Uint8Array(ids.length) : fragments[sizedBy], width, room);
  const bands = indices.flatMap(({ name, covers }) => (covers ? { name, covers } : [])).slice(0, MAX_BANDS);
  const boxOf = (first: number, end: number) => ({ x: edges[first], y: 0, width: edges[end] - edges[first], height });
  return {
    height: height + bands.length * BAND.step,
    indexAt: (x) => (x > edges[ids.length] ? undefined : itemBefore(ids.length, (i) => edges[i] > x)),
    boxesOf: (index) => [{ ...boxOf(index, index + 1), width: edges[index + 1] - edges[index] - 1 }],
    paint(pen) {
      forEachRun(edges, (first, end) => {
        const box = boxOf(first, end);
        let color: string | undefined;
        for (let i = first; i < end && colorOf && !color; i++) color = colorOf(i);
        pen.block(box, color ?? props.color ?? FRAGMENT_COLORS.live);
        const deleted = sumOver(deletedRows, first, end) / sumOver(rows, first, end);
        if (deleted > 0) pen.block({ ...box, height: Math.max(2, deleted * height) }, FRAGMENT_COLORS.deleted);
        if (end === first + 1 && box.width > 10 + 7 * String(ids[first]).length)
          pen.text(String(ids[first]), box.x + 5, height - 10, { color: 'var(--text)' });
        for (const [i, { covers }] of bands.entries()) {
          const band = { ...box, y: height + 3 + i * BAND.step, height: BAND.height };
          pen.block(
            band,
            sumOver(covers, first, end) === end - first ? FRAGMENT_COLORS.covered : FRAGMENT_COLORS.uncovered,
          );
        }
      });
      for (const [i, { name }] of bands.entries()) pen.text(name, 0, height + 17 + i * BAND.step, { maxWidth: width });
    },
  };
}

/** A table's fragments side by side, each with its deleted share on top and its indices below. */
export function FragmentStrip(props: FragmentStripProps) {
  const { label, fragments, indices = [], selected, noteOf, onSelect } = props;
  const { ids, rows, deletedRows, bytes } = fragments;
  const sizeAt = (i: number) => (bytes[i] > 0 ? formatBytes(bytes[i]) : 'size unknown');
  const notesAt = (i: number) =>
    [noteOf?.(i), ...indices.map(({ name, covers }) => covers?.[i] === 0 && `outside ${name}`)].filter(
      (note) => typeof note === 'string',
    );
  const describe = (i: number) => [
    `Fragment ${ids[i]}`,
    `${plural(rows[i], 'row')} · ${sizeAt(i)}`,
    ...(deletedRows[i] > 0
      ? [`${formatCount(deletedRows[i])} deleted (${formatPercent(deletedRows[i] / rows[i])})`]
      : []),
    ...notesAt(i),
  ];
  return (
    <div className="fragment-strip">
      <Picture
        {...{ label, selected, describe, onSelect }}
        count={ids.length}
        layOut={(width) => layOut(props, width)}
      />
      <AsTable
        label={label}
        headings={['Fragment', '#Rows', '#Deleted', '#Size', 'Notes']}
        count={ids.length}
        selected={selected}
        cellsOf={(i) => [ids[i], formatCount(rows[i]), formatCount(deletedRows[i]), sizeAt(i), notesAt(i).join(', ')]}
      />
    </div>
  );
}
