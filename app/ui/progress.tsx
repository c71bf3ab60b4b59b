import type { ReactNode } from 'react';
import { Button } from './button.tsx';

interface ProgressBarProps {
  label: string;
  /** From 0 to 1; leave it out when the total is unknown. */
  share?: number;
  detail?: ReactNode;
  onCancel?(): void;
}

export function ProgressBar({ label, share, detail, onCancel }: ProgressBarProps) {
  const percent = share !== undefined && Number.isFinite(share) ? Math.min(100, share * 100) : undefined;
  return (
    <div className="progress">
      <div className="progress-text">
        <span>{label}</span>
        <span className="muted">{detail}</span>
      </div>
      <div
        className="progress-track"
        role="progressbar"
        aria-label={label}
        aria-valuenow={percent && Math.round(percent)}
      >
        <div style={{ width: percent === undefined ? undefined : `${percent}%` }} />
      </div>
      {onCancel && <Button onClick={onCancel}>Cancel</Button>}
    </div>
  );
}
