import type { WriteProgress } from '../../engine/table/commit/write-progress.ts';
import { formatBytes, formatCount, plural } from '../ui/format.ts';
import { Stats } from '../ui/panel.tsx';
import { ProgressBar } from '../ui/progress.tsx';
import './write.css';

interface WriteProgressBarProps {
  label: string;
  progress?: WriteProgress;
  /** From 0 to 1, where the rows do not tell. */
  share?: number;
  onCancel(): void;
}

/** A running write: how far it is, rows and bytes a second, and the busy workers. */
export function WriteProgressBar({ label, progress, share, onCancel }: WriteProgressBarProps) {
  const {
    outputRows = 0,
    outputBytes = 0,
    totalRows,
    elapsedSeconds = 0,
    activeTasks = 0,
    totalTasks = 1,
  } = progress ?? {};
  const perSecond = (amount: number) => (elapsedSeconds > 0 ? amount / elapsedSeconds : 0);
  const rows =
    totalRows === undefined ? plural(outputRows, 'row') : `${formatCount(outputRows)} of ${plural(totalRows, 'row')}`;
  return (
    <div className="stack write-progress">
      <ProgressBar
        label={label}
        share={totalRows ? outputRows / totalRows : share}
        detail={`${rows}, ${formatBytes(outputBytes)} stored`}
        onCancel={onCancel}
      />
      <Stats
        items={[
          { label: 'Rows/s', value: formatCount(Math.round(perSecond(outputRows))) },
          { label: 'MB/s stored', value: (perSecond(outputBytes) / 1e6).toFixed(1) },
          { label: 'Busy workers', value: `${activeTasks} of ${totalTasks}` },
        ]}
      />
    </div>
  );
}
