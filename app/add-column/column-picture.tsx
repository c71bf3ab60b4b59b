import { useCallback } from 'react';
import type { ColumnProgress } from '../../workers/add-column/run-task.ts';
import type { ColumnTarget } from '../../workers/endpoints/add-column.ts';
import { FLOW_COLORS } from '../compaction/flow-drawing.ts';
import { Legend } from '../storage/pictures/legend.tsx';
import { AsTable } from '../storage/pictures/paged-table.tsx';
import { Picture } from '../storage/pictures/picture.tsx';
import { formatBytes, formatCount, plural } from '../ui/format.ts';
import { layOutColumn } from './column-scene.ts';
import '../compaction/compaction.css';

const LEGEND = [
  { color: FLOW_COLORS.taken, label: 'Staged part' },
  { color: FLOW_COLORS.made, label: 'New file: values' },
  { color: FLOW_COLORS.gap, label: 'New file: nulls in the gaps' },
  { color: FLOW_COLORS.kept, label: 'Existing files, untouched' },
  { color: FLOW_COLORS.deleted, label: 'Deleted rows' },
];

export function ColumnPicture({ target, progress }: { target: ColumnTarget; progress: ColumnProgress }) {
  const { ids, liveRows } = target;
  const { step, parts, values, fileBytes } = progress;
  const layOut = useCallback((width: number) => layOutColumn(target, progress, width), [target, progress]);
  function describe(index: number): string[] {
    if (index < parts.length) {
      const { rows, bytes } = parts[index];
      return [`Part ${formatCount(index + 1)}`, plural(rows, 'value'), `${formatBytes(bytes)} staged`];
    }
    const i = index - parts.length;
    const counts =
      step === 'staging'
        ? plural(liveRows[i], 'row')
        : `${plural(values[i], 'value')}, ${plural(liveRows[i] - values[i], 'row')} without`;
    return [
      `Fragment ${ids[i]}`,
      counts,
      fileBytes[i] < 0 ? 'waiting for its file' : `${formatBytes(fileBytes[i])} written`,
    ];
  }
  const count = parts.length + ids.length;
  return (
    <div className="flow">
      <Picture label="Parts, tasks and commit" count={count} layOut={layOut} describe={describe} />
      <Legend items={LEGEND} />
      <AsTable label="Parts and fragments" headings={['Step', 'Holds', 'File']} count={count} cellsOf={describe} />
    </div>
  );
}
