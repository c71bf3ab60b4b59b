import type { CSSProperties, ReactNode } from 'react';
import type { LabReport, Measurement, Trial } from '../../engine/inspect/lab/report.ts';
import { encodingColor } from '../ui/encoding-colors.ts';
import { formatBytes, formatDuration } from '../ui/format.ts';
import { Swatch } from '../ui/panel.tsx';
import { TableHead } from '../ui/table-head.tsx';
import { labelOf, NEGLIGIBLE_MS } from './advice.ts';

/** A bar longer than this many times today's is cut short, so that the close ones can be told apart. */
const LONGEST = { bytes: 3, decodeMs: 12 };

type Figure = keyof typeof LONGEST;

const colorsOf = ({ parts }: Measurement) =>
  parts.length > 0 ? parts.map(encodingColor) : [encodingColor('metadata')];

function formatChange(ratio: number): string {
  if (ratio >= 2) return `${ratio.toFixed(ratio < 10 ? 1 : 0)}×`;
  const percent = Math.max(-99, Math.round((ratio - 1) * 100));
  return percent === 0 ? 'same' : `${percent < 0 ? '−' : '+'}${Math.abs(percent)}%`;
}

interface TrialChartProps {
  report: LabReport;
  shown: Trial;
  onPick(trial: Trial): void;
}

export function TrialChart({ report: { today, trials }, shown, onPick }: TrialChartProps) {
  const scaleOf = (figure: Figure) => {
    const all = trials.map((trial) => trial[figure]);
    const cut = Math.max(today[figure], Math.min(...all)) * LONGEST[figure];
    return Math.max(figure === 'decodeMs' ? NEGLIGIBLE_MS * 5 : 1, today[figure], Math.min(cut, Math.max(...all)));
  };
  const cell = (row: Measurement, figure: Figure, text: string, change?: ReactNode) => {
    const scale = scaleOf(figure);
    const style = { '--share': Math.min(1, row[figure] / scale), '--today': today[figure] / scale } as CSSProperties;
    const background = `linear-gradient(${colorsOf(row)
      .map((color, i, all) => `${color} 0 ${((i + 1) / all.length) * 100}%`)
      .join()})`;
    return (
      <td data-figure={figure}>
        <div className="lab-measure">
          <span className="lab-track" style={style}>
            <span className="lab-bar" data-cut={row[figure] > scale} style={{ background }} />
          </span>
          <span className="number">{text}</span>
          {change}
        </div>
      </td>
    );
  };
  const cells = (row: Measurement) => {
    const ratio = row.bytes / today.bytes;
    const change = (
      <span className="number lab-change" data-smaller={ratio < 0.995}>
        {row === today ? '' : formatChange(ratio)}
      </span>
    );
    return (
      <>
        {cell(row, 'bytes', formatBytes(row.bytes), change)}
        {cell(row, 'decodeMs', row.decodeMs < 0.01 ? '<0.01 ms' : formatDuration(row.decodeMs))}
      </>
    );
  };
  const swatches = (row: Measurement) => (
    <span className="lab-swatches">
      {colorsOf(row).map((color) => (
        <Swatch key={color} color={color} />
      ))}
    </span>
  );
  return (
    <table className="table lab-chart">
      <TableHead headings={['Encoding', 'Size', 'Time to decode']} />
      <tbody>
        <tr data-today>
          <th scope="row">
            <span className="lab-name">
              {swatches(today)}
              {labelOf(today.parts) || `Format ${today.format}`}
              <span className="badge">Today</span>
            </span>
          </th>
          {cells(today)}
        </tr>
        {trials.map((trial) => (
          <tr key={trial.parts.join()} data-shown={trial === shown}>
            <th scope="row">
              <button type="button" className="lab-name" aria-pressed={trial === shown} onClick={() => onPick(trial)}>
                {swatches(trial)}
                {labelOf(trial.parts)}
                {trial.isChosen && (
                  <span className="badge" data-pick>
                    Writer’s pick
                  </span>
                )}
              </button>
            </th>
            {cells(trial)}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
