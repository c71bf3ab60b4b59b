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
  /** Of a file that is being imported. */
  inputBytes?: number;
  onCancel(): void;
}

/** A running write: how far it is, rows and bytes a second, and the busy workers. */
export function WriteProgressBar({ label, progress, share, inputBytes, onCancel }: WriteProgressBarProps) {
  const {
    outputRows = 0,
    outputBytes = 0,
    totalRows,
    elapsedSeconds = 0,
    activeTasks = 0,
    totalTasks = 1,
  } = progress ?? {};
  const perSecond = (amount: number) => (elapsedSeconds > 0 ? amount / elapsedSeconds : 0);
  const megabytesPerSecond = (bytes: number) => (perSecond(bytes) / 1e6).toFixed(1);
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
          ...(inputBytes === undefined ? [] : [{ label: 'MB/s read', value: megabytesPerSecond(inputBytes) }]),
          { label: 'MB/s stored', value: megabytesPerSecond(outputBytes) },
          { label: 'Busy workers', value: `${activeTasks} of ${totalTasks}` },
        ]}
      />
    </div>
  );
}
